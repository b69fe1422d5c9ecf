using Jint.Native;
using Jint.Native.Object;
using Jint.Native.RegExp;
using Jint.Runtime;
using Jint.Runtime.RegExp;

namespace Jailed.Engines;

/// <summary>A pattern compiled for Jint's own backtracking engine. The default value is none.</summary>
internal readonly struct RegExpMatcher
{
    private readonly JintRegExpEngine _engine;

    /// <summary>Throws <c>RegexMatchTimeoutException</c> when the time is up.</summary>
    public RegExpMatcher(Realm realm, RegExpProgram program, TimeSpan timeout) =>
        _engine = RegExpConstructor.TryCompileWithCustomEngine(realm, program.Pattern, program.Flags, timeout);

    public bool Exists => _engine is not null;

    public int CodeSize => _engine._bytecode.Length;

    /// <summary>
    /// Start and end of the match and of each group, or null. Throws <see cref="OperationCanceledException"/> at the
    /// deadline, and <c>RegexMatchTimeoutException</c> when it has too many places to backtrack to.
    /// </summary>
    public int[]? Run(string subject, int start, long deadline) =>
        RegExpInterpreter.Execute(_engine._bytecode, subject, start, _engine._scanInfo, deadline);

    /// <summary>The array that <c>exec</c> returns.</summary>
    public ObjectInstance ResultOf(JsRegExp pattern, string subject, int[] bounds) =>
        RegExpPrototype.CreateReturnValueArrayFromCustom(pattern, _engine.BuildResult(subject, bounds), subject, pattern.Indices);
}

/// <summary>The steps of the specification that our regular expressions leave to Jint.</summary>
internal static class RegExpInternals
{
    /// <summary>The built-in prototype, if the expression inherits from it and has no property of its own but <c>lastIndex</c>.</summary>
    public static ObjectInstance? UntouchedPrototype(this JsRegExp pattern) =>
        pattern is { Properties: null, _prototype: RegExpPrototype prototype } ? prototype : null;

    /// <summary>An expression with no program yet.</summary>
    public static JsRegExp Allocate(this RegExpConstructor constructor, JsValue newTarget) => constructor.RegExpAlloc(newTarget);

    /// <summary>The index of the next character, which under the flags <c>u</c> and <c>v</c> is a whole code point on.</summary>
    public static ulong IndexAfter(this string subject, ulong index, string flags) =>
        RegExpPrototype.AdvanceStringIndex(subject, index, IsUnicode(flags));

    /// <summary>The iterator that <c>matchAll</c> returns.</summary>
    public static JsValue IterateMatches(this Intrinsics intrinsics, ObjectInstance matcher, string subject, string flags) =>
        intrinsics.RegExpStringIteratorPrototype.Construct(matcher, subject, flags.Contains('g'), IsUnicode(flags));

    private static bool IsUnicode(string flags) => flags.AsSpan().ContainsAny('u', 'v');
}
