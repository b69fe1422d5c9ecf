using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Our versions of the built-ins that make or run a regular expression. They all go through <see cref="RegExpRunner"/>.</summary>
internal static class RegExpGuards
{
    public static ObjectInstance Receiver(Guard guard, JsValue self) =>
        self as ObjectInstance
        ?? throw guard.Sandbox.TypeError($"RegExp.prototype.{guard.Original.OwnName} called on a value that is not an object");

    public static void RequireGlobal(Guard guard, ObjectInstance pattern)
    {
        if (pattern.IsRegExp() && (pattern.Get("flags") is var flags && flags.IsNullish || !TypeConverter.ToString(flags).Contains('g')))
        {
            throw guard.Sandbox.TypeError($"{guard.Original.OwnName} must be called with a global regular expression");
        }
    }

    public static JsValue Construct(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget)
    {
        var (pattern, flags) = (arguments.At(0), arguments.At(1));
        var isRegExp = pattern.IsRegExp();
        if (newTarget.IsUndefined() && isRegExp && flags.IsUndefined() && ReferenceEquals(pattern.Get(PropertyKeys.Constructor), guard))
        {
            return pattern;
        }

        if (pattern is JsRegExp original) (pattern, flags) = (original.Source, flags.IsUndefined() ? original.Flags : flags);
        else if (isRegExp) (pattern, flags) = (pattern.Get("source"), flags.IsUndefined() ? pattern.Get("flags") : flags);
        var type = newTarget.IsUndefined() || ReferenceEquals(newTarget, guard) ? guard.Original : newTarget;
        return Create(guard.Sandbox, type, pattern, flags);
    }

    /// <summary><c>match</c>, <c>matchAll</c> and <c>search</c> of a string, which make an expression of any other argument.</summary>
    public static GuardBody StringMethod(JsSymbol method) => (guard, self, arguments) =>
    {
        if (self.IsNullish) return guard.CallOriginal(self);
        var isAll = ReferenceEquals(method, GlobalSymbolRegistry.MatchAll);
        if (arguments.At(0) is ObjectInstance pattern)
        {
            if (isAll) RequireGlobal(guard, pattern);
            if (pattern.MethodAt(method) is { } match) return match.CallDirectly(pattern, self);
        }

        var subject = self.ToScriptString();
        guard.Sandbox.GuardConstructor("RegExp");
        var made = Create(guard.Sandbox, guard.Sandbox.Intrinsics.RegExp, arguments.At(0), isAll ? "g" : JsValue.Undefined);
        return guard.Engine.CallMethod(made, method, [subject]);
    };

    public static JsValue Exec(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (self is not JsRegExp pattern) return guard.CallOriginal(self);
        var (runner, subject) = (guard.Sandbox.Guarding.RegExps, arguments.At(0).ToScriptString());
        return runner.ExecBuiltIn(pattern, subject.ToString()) is { } bounds ? runner.ResultOf(pattern, subject, bounds) : JsValue.Null;
    }

    public static JsValue Test(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (runner, pattern, subject) = (guard.Sandbox.Guarding.RegExps, Receiver(guard, self), arguments.At(0).ToScriptString());
        return runner.Exec(pattern, subject, wantsGroups: false) is not null;
    }

    public static JsValue Match(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (runner, pattern, subject) = (guard.Sandbox.Guarding.RegExps, Receiver(guard, self), arguments.At(0).ToScriptString());
        var flags = runner.FlagsOf(pattern);
        if (!flags.Contains('g')) return runner.Exec(pattern, subject) is { } only ? runner.ResultOf(pattern, subject, only) : JsValue.Null;

        RegExpRunner.SetLastIndex(pattern, 0);
        var texts = new JsArray(guard.Engine);
        using var pin = new Pin(guard.Sandbox, texts);
        while (runner.Exec(pattern, subject, wantsGroups: false) is { } match)
        {
            var text = match is int[] bounds
                ? subject.ToString()[bounds[0]..bounds[1]]
                : TypeConverter.ToString(((ObjectInstance)match).Get(0));
            texts.Push(text);
            if (text.Length == 0) RegExpRunner.StepOver(pattern, subject, flags);
        }

        return texts.Length == 0 ? JsValue.Null : texts;
    }

    public static JsValue MatchAll(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (pattern, subject) = (Receiver(guard, self), TypeConverter.ToString(arguments.At(0)));
        var species = Species(guard, pattern);
        var flags = guard.Sandbox.Guarding.RegExps.FlagsOf(pattern);
        var matcher = species.ConstructDirectly([pattern, flags], species);
        matcher.Set(PropertyKeys.LastIndex, TypeConverter.ToLength(pattern.Get(PropertyKeys.LastIndex)), throwOnError: true);
        return guard.Sandbox.Intrinsics.IterateMatches(matcher, subject, flags);
    }

    public static JsValue Split(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (runner, pattern, subject) = (guard.Sandbox.Guarding.RegExps, Receiver(guard, self), arguments.At(0).ToScriptString());
        var species = Species(guard, pattern);
        var flags = runner.FlagsOf(pattern);
        var splitter = species.ConstructDirectly([pattern, flags.Contains('y') ? flags : flags + "y"], species);
        var most = arguments.At(1).IsUndefined() ? uint.MaxValue : TypeConverter.ToUint32(arguments[1]);
        var (parts, text) = (new JsArray(guard.Engine), subject.ToString());
        if (most == 0 || (text.Length == 0 && runner.Exec(splitter, subject) is not null)) return parts;

        using var pin = new Pin(guard.Sandbox, parts);
        var canSearch = species is ConstructorGuard && runner.IsPristine(splitter);
        var start = 0;
        for (var at = 0; at < text.Length;)
        {
            guard.Sandbox.Poll();
            if (!canSearch) splitter.Set(PropertyKeys.LastIndex, at, throwOnError: true);

            // Searching ahead finds the same match as trying each position, in one run of the engine.
            var match = canSearch ? runner.Run(RegExpProgram.Of((JsRegExp)splitter).Unanchored, text, at) : runner.Exec(splitter, subject);
            if (canSearch && (match is null || (at = ((int[])match)[0]) == text.Length)) break;
            var end = match is null ? start
                : match is int[] bounds ? bounds[1]
                : (int)Math.Min(TypeConverter.ToLength(splitter.Get(PropertyKeys.LastIndex)), (ulong)text.Length);
            if (end == start)
            {
                at = (int)text.IndexAfter((ulong)at, flags);
                continue;
            }

            parts.Push(text[start..at]);
            if (parts.Length < most && match is not int[] { Length: 2 })
            {
                AddGroups(guard, parts, runner.ResultOf(splitter, subject, match!), most);
            }

            if (parts.Length == most) return parts;
            at = start = end;
        }

        parts.Push(text[start..]);
        return parts;
    }

    private static void AddGroups(Guard guard, JsArray parts, ObjectInstance result, uint most)
    {
        var count = TypeConverter.ToLength(result.Get(PropertyKeys.Length));
        for (ulong group = 1; group < count && parts.Length < most; group++)
        {
            guard.Sandbox.Poll();
            parts.Push(result.Get(group));
        }
    }

    private static JsValue Species(Guard guard, ObjectInstance pattern) =>
        pattern.SpeciesOr(guard.Sandbox.GuardConstructor("RegExp")!);

    private static JsRegExp Create(Sandbox sandbox, JsValue newTarget, JsValue patternValue, JsValue flagsValue)
    {
        if (!sandbox.Settings.Syntax.HasFlag(JailSyntax.RegularExpressions))
        {
            throw sandbox.TypeError("Regular expressions are switched off here.");
        }

        var result = sandbox.Intrinsics.RegExp.Allocate(newTarget);
        var pattern = !patternValue.IsUndefined() && TypeConverter.ToString(patternValue) is { Length: > 0 } text ? text : "(?:)";
        var flags = flagsValue.IsUndefined() ? "" : TypeConverter.ToString(flagsValue);
        if (flags.Length > 8) throw sandbox.SyntaxError("Invalid regular expression flags");
        var program = RegExpPrograms.For(pattern, flags);
        if (!program.IsChecked)
        {
            sandbox.Guarding.RegExps.Compiler.CheckSize(pattern, flags);
            if (RegExpProgram.SyntaxErrorIn(pattern, flags) is { } error) throw sandbox.SyntaxError(error);
            program.IsChecked = true;
        }

        program.Initialize(result);
        return result;
    }
}
