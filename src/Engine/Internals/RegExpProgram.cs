using System.Buffers;
using System.Text;
using Acornima;
using Acornima.Ast;
using Jailed.Patterns;
using Jint;
using Jint.Native;
using Jint.Native.RegExp;
using Jint.Runtime.Interpreter.Expressions;

namespace Jailed.Engines;

/// <summary>
/// What our regular expressions hold in place of a compiled pattern. Jint cannot run it, so there is no way to
/// match but through a call's runner, which compiles it on first use, under that call's limits.
/// </summary>
internal sealed class RegExpProgram(string pattern, string flags)
{
    private static readonly SearchValues<char> Special = SearchValues.Create(@"\^$.*+?()[]{}|");

    public string Pattern => pattern;

    public string Flags => flags;

    /// <summary>The flags as the property <c>flags</c> lists them.</summary>
    public string SortedFlags => field ??= flags.Length < 2 ? flags : string.Concat(flags.Order());

    public bool IsUnicode { get; } = flags.AsSpan().ContainsAny('u', 'v');

    /// <summary>True once the constructor has found it valid and small enough.</summary>
    public bool IsChecked { get; set; }

    public HotPattern Hot => field ??= new(pattern, flags);

    /// <summary>True for a short pattern that matches only its own text, anywhere.</summary>
    public bool IsPlainText { get; } = pattern.Length <= 32
        && !flags.AsSpan().ContainsAny('i', 'y')
        && !pattern.AsSpan().ContainsAny(Special)
        && Ascii.IsValid(pattern);

    /// <summary>Set only if it is small, since a program outlives the call.</summary>
    public RegExpMatcher Compiled { get; set; }

    /// <summary>The same pattern, free to match anywhere after the start.</summary>
    public RegExpProgram Unanchored =>
        field ??= flags.Contains('y') ? new(pattern, flags.Replace("y", "", StringComparison.Ordinal)) : this;

    private string Source => field ??= RegExpConstructor.EscapeRegExpSource(pattern);

    public static RegExpProgram Of(JsRegExp pattern) => (RegExpProgram)pattern.ParseResult.ConversionResult!;

    public static void Attach(RegExpLiteral literal)
    {
        var parsed = RegExpPrograms.For(literal.RegExp.Pattern, literal.RegExp.Flags).AsParseResult();
        literal.UserData = new JintLiteralExpression.AdaptedRegExp(parsed, JintLiteralExpression.AdaptedRegExp.EngineIndependent);
    }

    /// <summary>What the parser has against the pattern or the flags, or null.</summary>
    public static string? SyntaxErrorIn(string pattern, string flags)
    {
        var syntax = Engine.BaseParserOptions;
        var isValid = Tokenizer.ValidateRegExp(pattern, flags, out var error, syntax.EcmaVersion, syntax.ExperimentalESFeatures);
        return isValid ? null : error!.Description;
    }

    /// <summary>Makes this the program of an expression from <c>Allocate</c>.</summary>
    public void Initialize(JsRegExp target)
    {
        (target.Value, target.ParseResult) = (RegExpConstructor.DummyRegex, AsParseResult());
        (target.Source, target.Flags) = (Source, flags);
        RegExpConstructor.RegExpInitialize(target);
    }

    private RegExpParseResult AsParseResult() => RegExpParseResult.ForSuccess(this, null);
}
