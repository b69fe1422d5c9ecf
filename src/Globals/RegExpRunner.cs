using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The specification's steps around one call's matches: <c>exec</c>, <c>lastIndex</c> and results.</summary>
internal sealed class RegExpRunner(Sandbox sandbox)
{
    private (RegExpProgram Program, string Subject, int[] Bounds)? _unpublishedMatch;

    public RegExpCompiler Compiler { get; } = new(sandbox);

    /// <summary>Set before a script can reach an expression.</summary>
    public RegExpPrototypeWatch Prototype { get; set; } = null!;

    private RegExpSearch Search => field ??= new(sandbox, Compiler);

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
            return Compiler.Compile(RegExpProgram.Of(regExp)).ResultWithIndices(regExp, text, bounds);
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
        if (texts.Length == 1) return JsValue.Undefined;
        var matcher = Compiler.Compile(RegExpProgram.Of(pattern));
        if (!matcher.HasNamedGroups) return JsValue.Undefined;
        var groups = sandbox.NewObject(prototype: null);
        for (var group = 1; group < texts.Length; group++)
        {
            // Of groups that share a name, at most one has matched.
            if (matcher.NameOf(group) is { } name && groups.Get(name).IsUndefined()) groups.FastSetDataProperty(name, texts[group]);
        }

        return groups;
    }

    /// <summary>Like <see cref="RegExpSearch.Run"/>, and a match becomes the last one.</summary>
    public int[]? Run(RegExpProgram program, string subject, int start, bool wantsGroups = true)
    {
        var bounds = Search.Run(program, subject, start, wantsGroups);
        if (bounds is not null) _unpublishedMatch = (program, subject, bounds);
        return bounds;
    }

    /// <summary>Sets <c>RegExp.$1</c> and its kin. Few scripts read those, so a match leaves this until one does.</summary>
    public void PublishLastMatch()
    {
        if (_unpublishedMatch is not var (program, subject, bounds)) return;
        var matcher = Compiler.Compile(program);
        if (bounds.Length < 2 * matcher.GroupCount) bounds = Run(program, subject, bounds[0])!;
        ReserveTexts(bounds);
        matcher.SetLegacyProperties(sandbox.Engine, subject, bounds);
        _unpublishedMatch = null;
    }

    private static bool IsEmpty(object match) =>
        match is int[] bounds ? bounds[0] == bounds[1] : TypeConverter.ToString(((ObjectInstance)match).Get(0)).Length == 0;

    /// <summary>Each group is a copy, and groups can overlap.</summary>
    private void ReserveTexts(int[] bounds)
    {
        long length = 0;
        for (var i = 0; i < bounds.Length; i += 2) length += Math.Max(0, bounds[i + 1] - bounds[i]);
        sandbox.Reserve(2.0 * length);
    }

    /// <summary>Nothing that a script does in between can change these matches. <c>lastIndex</c> stays 0, as it would end.</summary>
    /// <remarks>The caller polls after each.</remarks>
    private IEnumerable<int[]> FindLazily(RegExpProgram program, string subject, string flags, bool wantsGroups)
    {
        for (var at = 0; at <= subject.Length && Run(program, subject, at, wantsGroups) is { } bounds;)
        {
            yield return bounds;
            at = bounds[1] > bounds[0] ? bounds[1] : (int)subject.IndexAfter((ulong)bounds[1], flags);
        }
    }
}
