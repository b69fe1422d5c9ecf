using System.Buffers;
using System.Text;
using Acornima;
using Acornima.Ast;
using Jint.Runtime.Interpreter.Expressions;
using Jint.Runtime.RegExp;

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

    /// <summary>True for a short pattern that matches only its own text, anywhere.</summary>
    public bool IsPlainText { get; } = pattern.Length <= 32 && !flags.AsSpan().ContainsAny('i', 'y') && !pattern.AsSpan().ContainsAny(Special) && Ascii.IsValid(pattern);

    /// <summary>Set only if it is small, since a literal's program stays with the compiled function.</summary>
    public JintRegExpEngine? Compiled { get; set; }

    /// <summary>The same pattern, free to match anywhere after the start.</summary>
    public RegExpProgram Unanchored => field ??= flags.Contains('y') ? new(pattern, flags.Replace("y", "", StringComparison.Ordinal)) : this;

    public static void Attach(RegExpLiteral literal) => literal.UserData = new JintLiteralExpression.AdaptedRegExp(
        new RegExpProgram(literal.RegExp.Pattern, literal.RegExp.Flags).AsParseResult(), JintLiteralExpression.AdaptedRegExp.EngineIndependent);

    public RegExpParseResult AsParseResult() => RegExpParseResult.ForSuccess(this, null);
}
