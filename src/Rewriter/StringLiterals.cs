using System.Text;

namespace Jailed.Rewriter;

internal static class StringLiterals
{
    /// <summary>A JavaScript string literal, on one line, whose value is exactly this text.</summary>
    public static string Quote(string text)
    {
        var literal = new StringBuilder(text.Length + 2).Append('"');
        foreach (var c in text)
        {
            if (c is '"' or '\\') literal.Append('\\').Append(c);
            else if (c == '\n') literal.Append(@"\n");
            else if (IsUnprintable(c)) literal.Append(@"\u").Append(((int)c).ToString("x4", null));
            else literal.Append(c);
        }

        return literal.Append('"').ToString();
    }

    private static bool IsUnprintable(char c) => char.IsControl(c) || char.IsSurrogate(c) || c is '\u2028' or '\u2029';
}
