using System.Runtime.CompilerServices;
using Jailed.Engines;
using Jailed.Patterns;

namespace Jailed.Globals;

/// <summary>Decides, for one call, which matches run on .NET's engine. Either engine gives the same result.</summary>
internal sealed class RegExpPromoter(Sandbox sandbox)
{
    /// <summary>Promoting is not on the script's clock, so one call may promote only so much, by <see cref="Translation.Size"/>.</summary>
    private const int Allowance = 4096;
    private const int StackNeeded = 256 << 10;
    private const int ShortSubject = 2048;
    private int _promoted;
    private ConditionalWeakTable<string, object>? _hasSurrogates;

    /// <summary>For tests: a pattern is promoted when it is first used.</summary>
    public static bool PromotesAtOnce { get; set; } = CompilePolicy.CompilesAll;

    /// <summary>Whether a promoted pattern is compiled to IL. If not, .NET's interpreter runs it.</summary>
    private bool EmitsCode { get; } = sandbox.Settings.GeneratesCode();

    /// <summary>Null if this match is for Jint's engine.</summary>
    public DotNetMatcher? MatcherFor(RegExpProgram program, string subject, int start)
    {
        var hot = program.Hot;
        if (hot.StaysCold) return null;
        var matcher = hot.Matcher;
        var canImprove = matcher is null || (EmitsCode && !matcher.HasEmittedCode);
        if (canImprove && (PromotesAtOnce || hot.IsDue(subject.Length - start))) matcher = Promote(hot);
        if (matcher is null || subject.Length > matcher.Translation.LongestSubject) return null;

        // Another call may have emitted it.
        if (matcher.HasEmittedCode && !EmitsCode) return null;
        return program.IsUnicode && HasSurrogates(subject) ? null : matcher;
    }

    private DotNetMatcher? Promote(HotPattern hot)
    {
        if (_promoted >= Allowance || !ScriptThread.Current.HasStack(StackNeeded)) return hot.Matcher;
        _promoted += sandbox.Budget.OffTheClock(() => hot.Promote(EmitsCode));
        sandbox.CheckLimits();
        return hot.Matcher;
    }

    /// <summary>A loop over a long subject must not read all of it for each match, so the answer is kept, but not the subject.</summary>
    private bool HasSurrogates(string subject)
    {
        if (subject.Length <= ShortSubject) return Search(subject);
        return (bool)(_hasSurrogates ??= []).GetValue(subject, static text => Search(text));

        static bool Search(string text) => text.AsSpan().ContainsAnyInRange('\ud800', '\udfff');
    }
}
