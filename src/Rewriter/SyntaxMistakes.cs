using Acornima;
using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>Words a syntax error by its likely cause, where the parser would only name a token.</summary>
internal static class SyntaxMistakes
{
    public const string AwaitWithoutAsync =
        "'await' works only in an async function. Write 'async' before the function that it is in, as in: async () => await load()";

    private const string UnnamedFunction = "This function needs a name. If it is the one to call, write 'export default' before it.";
    private const string Await = "await";

    public static Mistake Explain(SourceReading reading)
    {
        var (text, error) = (reading.Text, reading.Error!);
        var at = Math.Clamp(error.Index, 0, text.Length);
        if ((StrayCharacters.At(text, at) ?? UnclosedString(reading, at) ?? MisplacedAwait(reading, at)) is { } known) return known;
        if (reading.UnnamedFunctionStart is { } start) return new(UnnamedFunction, start, at);
        var advice = TypeSyntax.IsAt(text, at) ? " " + TypeSyntax.Advice : "";
        return new($"{error.Description}.{advice}", at, at + 1);
    }

    /// <summary>The parser allows it at the top level, but not in the async function that this becomes.</summary>
    public static Mistake? AwaitAsName(ParsedSource source)
    {
        if (!source.AwaitsAtTopLevel) return null;
        var topLevel = source.Code.OutsideFunctions().Select(node => node is FunctionDeclaration { Id: { } name } ? name : node);
        return topLevel.Variables().FirstOrDefault(name => name.Name == Await)?.Mistake("'await' cannot be the name of a variable here.");
    }

    /// <summary>A string that a curly quote was meant to close runs to the end of its line, or to the start of the next string.</summary>
    private static Mistake? UnclosedString(SourceReading reading, int at)
    {
        var (text, last) = (reading.Text, reading.LastToken);
        if (last.Kind == TokenKind.StringLiteral && last.End == at) return StrayCharacters.ClosingQuote(text, last.Start, last.End);
        if (reading.Error!.Code != "InvalidOrUnexpectedToken") return null;
        var length = text.AsSpan(at).IndexOfAny('\r', '\n');
        return StrayCharacters.ClosingQuote(text, at, length < 0 ? text.Length : at + length);
    }

    /// <summary>Outside an async function <c>await</c> is a name, so the parser stumbles over its operand.</summary>
    private static Mistake? MisplacedAwait(SourceReading reading, int at)
    {
        var (code, last, rest) = (reading.Error!.Code, reading.LastToken, reading.Text[at..]);
        var isMisplaced = code is "AwaitNotInAsyncContext" or "UnexpectedReserved" || reading.Is(last, "for");
        if (isMisplaced && rest.StartsWith(Await, StringComparison.Ordinal)) return new(AwaitWithoutAsync, at, at + Await.Length);

        // In a template, the parser puts the error at the last token that it took.
        var operand = reading.Is(last, Await) ? reading.Text.AsSpan(last.End).TrimStart() : [];
        var isOperand = operand is [var first, ..] && (char.IsLetterOrDigit(first) || "_$\"'{!~".Contains(first));
        var isUnexpected = code.StartsWith("UnexpectedToken", StringComparison.Ordinal) || code == "UnterminatedTemplateExpr";
        return isOperand && isUnexpected ? new(AwaitWithoutAsync, last.Start, last.End) : null;
    }
}
