using System.Globalization;

namespace Jailed.Globals;

/// <summary>Strings and keys as an <see cref="Inspector"/> shows them.</summary>
internal static class QuotedText
{
    /// <summary>A string that is no longer than this stays on one line.</summary>
    private const int ShortLength = 16;

    public static string OfString(Sandbox sandbox, ReadOnlySpan<char> whole, InspectOptions options, int indent)
    {
        var text = whole[..Math.Min(whole.Length, Math.Min(options.MaxStringLength, options.MaxLength))];
        var isLong = text.Length > Math.Max(ShortLength, options.BreakLength - indent - 4L);
        var isSplit = isLong && !options.IsBrief && options.Compact < int.MaxValue;
        using var quoted = new TextBuilder(sandbox);
        var rest = text;
        while (isSplit && rest.IndexOf('\n') + 1 is > 0 and var end && end < rest.Length)
        {
            sandbox.Poll();
            Write(sandbox, quoted, rest[..end], options.IsBrief);
            quoted.Append(" +\n" + new string(' ', indent + 2));
            rest = rest[end..];
        }

        Write(sandbox, quoted, rest, options.IsBrief);
        if (text.Length < whole.Length) quoted.Append(ObjectLabels.More(whole.Length - text.Length, "character"));
        return quoted.Finish().ToString();
    }

    public static string OfKey(Sandbox sandbox, string key, bool isHidden, InspectOptions options)
    {
        if (key == "__proto__" && !options.IsBrief) return "['__proto__']";
        using var quoted = new TextBuilder(sandbox);
        if (isHidden) quoted.Append('[');
        if (IsName(key, options.IsBrief)) quoted.Append(key);
        else Write(sandbox, quoted, key.AsSpan(0, Math.Min(key.Length, options.MaxLength)), options.IsBrief);
        if (isHidden) quoted.Append(']');
        return quoted.Finish().ToString();
    }

    private static bool IsName(string key, bool isBrief) => key.Length is > 0 and < 256 && !char.IsDigit(key[0])
        && key.All(unit => unit == '_' || (isBrief ? char.IsLetterOrDigit(unit) || unit == '$' : char.IsAsciiLetterOrDigit(unit)));

    private static void Write(Sandbox sandbox, TextBuilder output, ReadOnlySpan<char> text, bool isBrief)
    {
        var mark = isBrief ? '\'' : MarkFor(text);
        output.Append(mark);
        for (var at = 0; at < text.Length; at++)
        {
            if (at % 1024 == 0) sandbox.Poll();
            var unit = text[at];
            if (unit == mark || unit == '\\') output.Append(['\\', unit]);
            else if (unit == '\n' || (!isBrief && (char.IsControl(unit) || IsLoneSurrogate(text, at)))) output.Append(Escape(unit));
            else output.Append(unit);
        }

        output.Append(mark);
    }

    /// <summary>The first kind of quote that needs no escapes.</summary>
    private static char MarkFor(ReadOnlySpan<char> text) =>
        !text.Contains('\'') ? '\''
        : !text.Contains('"') ? '"'
        : text.Contains('`') || text.Contains("${", StringComparison.Ordinal) ? '\'' : '`';

    private static bool IsLoneSurrogate(ReadOnlySpan<char> text, int at) => char.IsHighSurrogate(text[at])
        ? at + 1 == text.Length || !char.IsLowSurrogate(text[at + 1])
        : char.IsLowSurrogate(text[at]) && (at == 0 || !char.IsHighSurrogate(text[at - 1]));

    private static string Escape(char unit) => unit switch
    {
        '\b' => @"\b",
        '\t' => @"\t",
        '\n' => @"\n",
        '\f' => @"\f",
        '\r' => @"\r",
        <= '\xff' => string.Create(CultureInfo.InvariantCulture, $@"\x{(int)unit:X2}"),
        _ => string.Create(CultureInfo.InvariantCulture, $@"\u{(int)unit:x4}"),
    };
}
