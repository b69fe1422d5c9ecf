using System.Buffers;
using System.Globalization;

namespace Jailed.Rewriter;

/// <summary>Explains the characters that word processors, chats and input methods put in place of those that were typed.</summary>
internal static class StrayCharacters
{
    private const string DoubleQuotes = "“”„‟«»″";
    private const string SingleQuotes = "‘’‚‛‹›′´";
    private const int FullWidthShift = '！' - '!';
    private static readonly SearchValues<char> Quotes = SearchValues.Create(DoubleQuotes + SingleQuotes);

    /// <summary>Null if the character at this offset is none of them.</summary>
    public static Mistake? At(string text, int offset)
    {
        if (offset >= text.Length) return null;
        var found = text[offset];
        var name = $"U+{(int)found:X4}";
        if (char.GetUnicodeCategory(found) == UnicodeCategory.Format)
        {
            return new($"There is an invisible character here ({name}), as word processors add them. Remove it.", offset, offset + 1, "");
        }

        if (PlainFormOf(found) is not { } plain) return null;

        // A long dash stands for two hyphens after a name, and for a minus sign between spaces.
        if (found == '—' && offset > 0 && text.AsSpan(offset - 1).StartsWith(" — ")) plain = "-";
        var message = Quotes.Contains(found)
            ? $"{found} is a curly quote, as word processors make them. JavaScript needs the straight quote {plain} here."
            : $"{found} ({name}) is a typographic character, as word processors make them. JavaScript needs {plain} here.";
        return new(message, offset, offset + 1, plain);
    }

    /// <summary>The last curly quote that could have been meant to close the string that starts at this offset.</summary>
    public static Mistake? ClosingQuote(string text, int start, int end)
    {
        if (start >= end || text[start] is not ('"' or '\'')) return null;
        var found = text.AsSpan(start..end).LastIndexOfAny(text[start] == '"' ? DoubleQuotes : SingleQuotes);
        return found < 0 ? null : At(text, start + found);
    }

    private static string? PlainFormOf(char found) => found switch
    {
        _ when DoubleQuotes.Contains(found) => "\"",
        _ when SingleQuotes.Contains(found) => "'",
        '‐' or '‑' or '‒' or '–' or '−' => "-",
        '—' => "--",
        '…' => "...",
        '×' or '∗' => "*",
        '÷' or '⁄' or '∕' => "/",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!==",
        '⇒' or '→' or '⟹' or '➔' or '\uF0E8' => "=>",
        '。' => ".",
        '、' => ",",
        '\u037E' => ";",
        >= '！' and <= '～' => ((char)(found - FullWidthShift)).ToString(),
        _ => null,
    };
}
