using System.Buffers;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Jailed.Engines;
using Jailed.Patterns;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// Compiles and runs one call's regular expressions. A pattern starts on Jint's own backtracking engine, which compiles in
/// time proportional to the pattern, and moves to .NET's when <see cref="RegExpPromoter"/> says so.
/// </summary>
internal sealed class RegExpRunner(Sandbox sandbox)
{
    private const int MaxPatternLength = 1 << 15;
    private const int MaxNesting = 256;
    private const int StackPerLevel = 1536;
    private const int BytesPerProperty = 16 << 10;
    private const int MaxProperties = 256;
    private const int SequenceWeight = 64;
    private const int CacheSize = 64;
    private const int ShortSubject = 1024;
    private readonly Dictionary<(string, string), RegExpMatcher> _compiled = [];
    private readonly RegExpPromoter _promoter = new(sandbox);
    private (RegExpProgram Program, string Subject, int[] Bounds)? _unpublishedMatch;

    /// <summary>Set before a script can reach an expression.</summary>
    public RegExpPrototypeWatch Prototype { get; set; } = null!;

    /// <summary>Refuses a pattern whose compiling would take too long or too much stack.</summary>
    public void CheckSize(string pattern, string flags)
    {
        if (pattern.Length > MaxPatternLength)
        {
            throw sandbox.SyntaxError($"A regular expression may have at most {MaxPatternLength} characters.");
        }

        var (groups, classes, properties) = (0, 0, 0);
        for (var i = 0; i < pattern.Length; i++)
        {
            // Classes nest only under the v flag, and a parenthesis inside one is a plain character.
            if (pattern[i] == '\\') properties += WeightOfEscape(pattern.AsSpan(++i));
            else if (pattern[i] == '[') classes = flags.Contains('v') ? classes + 1 : 1;
            else if (pattern[i] == ']') classes = Math.Max(0, classes - 1);
            else if (classes == 0 && pattern[i] is '(' or ')') groups = Math.Max(0, groups + (pattern[i] == '(' ? 1 : -1));
            if (groups + classes > MaxNesting) throw sandbox.SyntaxError($"A regular expression may nest at most {MaxNesting} deep.");
            if (groups + classes > 32) sandbox.EnsureStack((groups + classes) * StackPerLevel);
        }

        if (properties > MaxProperties)
        {
            throw sandbox.SyntaxError(
                $"A regular expression may have at most {MaxProperties} \\p and \\q escapes, "
                + $"or {MaxProperties / SequenceWeight} that match emoji sequences.");
        }

        sandbox.Reserve((double)properties * BytesPerProperty);
    }

    /// <summary>True when nothing that a script could observe lies between the expression and its matcher.</summary>
    public bool IsPristine(ObjectInstance pattern) => Prototype.HasOriginalExec(pattern);

    /// <summary>The property <c>flags</c>, as a string.</summary>
    public string FlagsOf(ObjectInstance pattern) =>
        Prototype.HasOriginalFlags(pattern)
            ? RegExpProgram.Of((JsRegExp)pattern).SortedFlags
            : TypeConverter.ToString(pattern.Get("flags"));

    /// <summary>The specification's RegExpExec: what a replaced <c>exec</c> returned, the bounds of a match, or null.</summary>
    public object? Exec(ObjectInstance pattern, JsString subject, bool wantsGroups = true)
    {
        sandbox.Poll();
        if (!IsPristine(pattern) && pattern.Get(RegExpPrototypeWatch.ExecName) is { TakesCalls: true } exec)
        {
            var result = exec.CallDirectly(pattern, subject);
            return result as ObjectInstance ?? (result.IsNull() ? null : throw sandbox.TypeError("exec must return an object or null"));
        }

        var regExp = pattern as JsRegExp ?? throw sandbox.TypeError("The receiver is not a regular expression");
        return ExecBuiltIn(regExp, subject.ToString(), wantsGroups);
    }

    public int[]? ExecBuiltIn(JsRegExp pattern, string subject, bool wantsGroups = true)
    {
        var lastIndex = TypeConverter.ToLength(pattern.LastIndexProperty().Value);
        var isStateful = pattern.Global || pattern.Sticky;
        var start = isStateful ? lastIndex : 0;
        var bounds = start > (ulong)subject.Length ? null : Run(RegExpProgram.Of(pattern), subject, (int)start, wantsGroups);
        if (isStateful) SetLastIndex(pattern, bounds?[1] ?? 0);
        return bounds;
    }

    /// <summary>The first result of <see cref="Exec"/>, or all of them for a global expression.</summary>
    public IEnumerable<object> FindAll(ObjectInstance pattern, JsString subject, string flags, bool wantsGroups)
    {
        var isGlobal = flags.Contains('g');
        if (isGlobal) SetLastIndex(pattern, 0);
        if (isGlobal && pattern is JsRegExp { Global: true } plain && IsPristine(plain))
        {
            return FindLazily(RegExpProgram.Of(plain), subject.ToString(), flags, wantsGroups);
        }

        List<object> matches = [];
        using var pin = new Pin(sandbox, matches);
        while (Exec(pattern, subject, wantsGroups) is { } match)
        {
            matches.Add(match);
            if (!isGlobal) break;
            if (IsEmpty(match)) StepOver(pattern, subject, flags);
        }

        return matches;
    }

    public static void SetLastIndex(ObjectInstance pattern, int index)
    {
        if ((pattern as JsRegExp)?.LastIndexProperty() is { Writable: true } property) property.Value = index;
        else pattern.Set(PropertyKeys.LastIndex, index, throwOnError: true);
    }

    /// <summary>Moves <c>lastIndex</c> past an empty match.</summary>
    public static void StepOver(ObjectInstance pattern, JsString subject, string flags)
    {
        var index = TypeConverter.ToLength(pattern.Get(PropertyKeys.LastIndex));
        pattern.Set(PropertyKeys.LastIndex, subject.ToString().IndexAfter(index, flags), throwOnError: true);
    }

    /// <summary>The array for a result of <see cref="Exec"/>.</summary>
    public ObjectInstance ResultOf(ObjectInstance pattern, JsString subject, object match)
    {
        if (match is not int[] bounds) return (ObjectInstance)match;
        var (regExp, text) = ((JsRegExp)pattern, subject.ToString());
        if (regExp.Indices)
        {
            ReserveTexts(bounds);
            return Compile(RegExpProgram.Of(regExp)).ResultWithIndices(regExp, text, bounds);
        }

        var texts = TextsOf(text, bounds);
        return sandbox.Intrinsics.NewMatchResult(texts, bounds[0], JsString.Create(text), NamedGroupsOf(regExp, texts));
    }

    /// <summary>The match and its groups.</summary>
    public JsValue[] TextsOf(string subject, int[] bounds)
    {
        ReserveTexts(bounds);
        var texts = new JsValue[bounds.Length / 2];
        for (var group = 0; group < texts.Length; group++)
        {
            var (start, end) = (bounds[2 * group], bounds[2 * group + 1]);
            texts[group] = start < 0 || end < 0 ? JsValue.Undefined : JsString.Create(subject[start..end]);
        }

        return texts;
    }

    /// <summary>A result's property <c>groups</c>.</summary>
    public JsValue NamedGroupsOf(JsRegExp pattern, JsValue[] texts)
    {
        if (texts.Length == 1 || Compile(RegExpProgram.Of(pattern)) is not { HasNamedGroups: true } matcher) return JsValue.Undefined;
        var groups = sandbox.NewObject(prototype: null);
        for (var group = 1; group < texts.Length; group++)
        {
            // Of groups that share a name, at most one has matched.
            if (matcher.NameOf(group) is { } name && groups.Get(name).IsUndefined()) groups.FastSetDataProperty(name, texts[group]);
        }

        return groups;
    }

    /// <summary>Start and end of the match and of each group, or null. Groups that are not wanted may be left out.</summary>
    public int[]? Run(RegExpProgram program, string subject, int start, bool wantsGroups = true)
    {
        var bounds = program.IsPlainText ? FindText(program.Pattern, subject, start) : RunOnEngine(program, subject, start, wantsGroups);
        if (bounds is not null) _unpublishedMatch = (program, subject, bounds);
        return bounds;
    }

    /// <summary>Sets <c>RegExp.$1</c> and its kin. Few scripts read those, so a match leaves this until one does.</summary>
    public void PublishLastMatch()
    {
        if (_unpublishedMatch is not var (program, subject, bounds)) return;
        var matcher = Compile(program);
        if (bounds.Length < 2 * matcher.GroupCount) bounds = Run(program, subject, bounds[0])!;
        ReserveTexts(bounds);
        matcher.SetLegacyProperties(sandbox.Engine, subject, bounds);
        _unpublishedMatch = null;
    }

    private static bool IsEmpty(object match) =>
        match is int[] bounds ? bounds[0] == bounds[1] : TypeConverter.ToString(((ObjectInstance)match).Get(0)).Length == 0;

    /// <summary>Compiling a property of emoji sequences takes milliseconds, and cannot be interrupted.</summary>
    private static int WeightOfEscape(ReadOnlySpan<char> escape) =>
        escape is not ['p' or 'P' or 'q', '{', ..] ? 0
        : escape[1..].StartsWith("{RGI_") || escape[1..].StartsWith("{Basic_Emoji") ? SequenceWeight
        : 1;

    /// <summary>The engine's stack comes from a pool, which would keep up to 128 MiB of it for each thread.</summary>
    private static void DropPooledStack(long allocated)
    {
        for (var size = 1 << 17; size * sizeof(int) <= Math.Min(allocated, 64 << 20); size *= 2) ArrayPool<int>.Shared.Rent(size);
    }

    /// <summary>Each group is a copy, and groups can overlap.</summary>
    private void ReserveTexts(int[] bounds)
    {
        long length = 0;
        for (var i = 0; i < bounds.Length; i += 2) length += Math.Max(0, bounds[i + 1] - bounds[i]);
        sandbox.Reserve(2.0 * length);
    }

    /// <summary>Nothing that a script does in between can change these matches. <c>lastIndex</c> stays 0, as it would end.</summary>
    private IEnumerable<int[]> FindLazily(RegExpProgram program, string subject, string flags, bool wantsGroups)
    {
        for (var at = 0; at <= subject.Length && Run(program, subject, at, wantsGroups) is { } bounds; sandbox.Poll())
        {
            yield return bounds;
            at = bounds[1] > bounds[0] ? bounds[1] : (int)subject.IndexAfter((ulong)bounds[1], flags);
        }
    }

    private int[]? FindText(string text, string subject, int start) =>
        TextSearch.Find(sandbox, subject, text, start) is >= 0 and var at ? [at, at + text.Length] : null;

    private int[]? RunOnEngine(RegExpProgram program, string subject, int start, bool wantsGroups)
    {
        if (_promoter.MatcherFor(program, subject, start) is not { } matcher) return RunOnJint(program, subject, start);
        try
        {
            // Nearly every match ends within the matcher's own short timeout, which takes no setting up.
            return matcher.Run(subject, start, wantsGroups);
        }
        catch (RegexMatchTimeoutException)
        {
            sandbox.CheckLimits();
        }

        // With a short subject, the cause could be a fault in .NET's code.
        return subject.Length <= ShortSubject ? RunOnJint(program, subject, start) : RunInTime(matcher, subject, start, wantsGroups);
    }

    private int[]? RunOnJint(RegExpProgram program, string subject, int start)
    {
        var matcher = Compile(program);
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            var bounds = RunInTime(matcher, subject, start);
            program.Hot.NoteRun(start, bounds, subject.Length);
            return bounds;
        }
        catch (RegexMatchTimeoutException)
        {
            throw sandbox.RangeError("The regular expression has too many places to backtrack to.");
        }
        finally
        {
            DropPooledStack(GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    private int[]? RunInTime(RegExpMatcher matcher, string subject, int start)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return matcher.Run(subject, start, DeadlineOf(attempt));
            }
            catch (OperationCanceledException)
            {
                sandbox.CheckLimits();
            }
        }
    }

    private int[]? RunInTime(DotNetMatcher matcher, string subject, int start, bool wantsGroups)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                var timeout = Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), DeadlineOf(attempt));
                return matcher.Run(subject, start, wantsGroups, timeout);
            }
            catch (RegexMatchTimeoutException)
            {
                sandbox.CheckLimits();
            }
        }
    }

    /// <summary>
    /// An engine can give up but not pause. It starts again, with twice the time, if no limit has run out:
    /// the thread was off the CPU, or it was time to look for a cancellation.
    /// </summary>
    private long DeadlineOf(int attempt)
    {
        var (now, patience) = (Stopwatch.GetTimestamp(), Stopwatch.Frequency / 4 << attempt);
        return Math.Clamp(sandbox.Budget.EarliestOverrun, now + patience / 64, now + patience);
    }

    private RegExpMatcher Compile(RegExpProgram program)
    {
        if (program.Compiled is { Exists: true } shared) return shared;
        if (!_compiled.TryGetValue((program.Pattern, program.Flags), out var matcher))
        {
            CheckSize(program.Pattern, program.Flags);
            if (_compiled.Count == CacheSize) _compiled.Clear();
            _compiled[(program.Pattern, program.Flags)] = matcher = CompileInTime(program);
        }

        if (matcher.CodeSize <= 256 + 32 * program.Pattern.Length) program.Compiled = matcher;
        return matcher;
    }

    private RegExpMatcher CompileInTime(RegExpProgram program)
    {
        for (var patience = TimeSpan.FromMilliseconds(25); ; patience *= 2)
        {
            try
            {
                var left = Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), sandbox.Budget.EarliestOverrun);
                var allowed = Math.Clamp(left.TotalMilliseconds, patience.TotalMilliseconds, 10 * patience.TotalMilliseconds);
                var timeout = program.Pattern.Length < 64 ? Timeout.InfiniteTimeSpan : TimeSpan.FromMilliseconds(allowed);
                return new(sandbox.Realm, program, timeout);
            }
            catch (RegexMatchTimeoutException)
            {
                sandbox.CheckLimits();
            }
        }
    }
}
