using Jint;
using Jint.Collections;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.RegExp;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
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

    /// <summary>With the whole match as the first.</summary>
    public int GroupCount => _engine.CaptureCount;

    public bool HasNamedGroups => _engine._groupNames.Length > 0;

    public int CodeSize => _engine._bytecode.Length;

    /// <summary>
    /// Start and end of the match and of each group, or null. Throws <see cref="OperationCanceledException"/> at the
    /// deadline, and <c>RegexMatchTimeoutException</c> when it has too many places to backtrack to.
    /// </summary>
    public int[]? Run(string subject, int start, long deadline) =>
        RegExpInterpreter.Execute(_engine._bytecode, subject, start, _engine._scanInfo, deadline);

    public string? NameOf(int group) => _engine.GetGroupName(group);

    /// <summary>The array that <c>exec</c> returns under the flag <c>d</c>.</summary>
    public ObjectInstance ResultWithIndices(JsRegExp pattern, string subject, int[] bounds) =>
        RegExpPrototype.CreateReturnValueArrayFromCustom(pattern, _engine.BuildResult(subject, bounds), subject, hasIndices: true);

    /// <summary>Sets <c>RegExp.$1</c> and its kin.</summary>
    public void SetLegacyProperties(Engine engine, string subject, int[] bounds) =>
        RegExpPrototype.UpdateLegacyStaticPropertiesFromCustom(engine, _engine.BuildResult(subject, bounds), subject, GroupCount);
}

/// <summary>The steps of the specification that our regular expressions leave to Jint.</summary>
internal static class RegExpInternals
{
    private static readonly Key IndexKey = "index";
    private static readonly Key InputKey = "input";
    private static readonly Key GroupsKey = "groups";

    /// <summary>It is always a data property.</summary>
    public static PropertyDescriptor LastIndexProperty(this JsRegExp pattern) => pattern._prototypeDescriptor;

    /// <summary>The array that <c>exec</c> returns. It takes over the texts.</summary>
    public static JsArray NewMatchResult(this Intrinsics intrinsics, JsValue[] texts, int index, JsString input, JsValue groups)
    {
        var properties = new ListDictionary<PropertyDescriptor>(IndexKey, Plain(index), checkExistingKeys: true);
        properties.AddDangerous(InputKey, Plain(input));
        properties.AddDangerous(GroupsKey, Plain(groups));
        return new(intrinsics.Array, texts) { _properties = new(properties) };

        static PropertyDescriptor Plain(JsValue value) => new(value, PropertyFlag.ConfigurableEnumerableWritable);
    }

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
