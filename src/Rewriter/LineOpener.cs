using Acornima;

namespace Jailed.Rewriter;

/// <summary>Follows the tokens of a parse, to find a parenthesis that its author may have meant to start a statement.</summary>
internal sealed class LineOpener
{
    private int _depth;

    /// <summary>Where the last <c>(</c> outside all brackets is, if it is the first token of its line.</summary>
    public int? Start { get; private set; }

    public void Reset() => (_depth, Start) = (0, null);

    public void Note(in Token token, in Token previous)
    {
        if (token.Kind != TokenKind.Punctuator) return;
        var text = token.StringValue;
        if (text == "(" && _depth == 0) Start = previous.Location.End.Line < token.Location.Start.Line ? token.Start : null;
        if (text is "(" or "[" or "{" or "${") _depth++;
        if (text is ")" or "]" or "}") _depth--;
    }
}
