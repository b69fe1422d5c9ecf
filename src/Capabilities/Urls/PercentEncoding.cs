using System.Text;

namespace Jailed.Capabilities;

/// <summary>What one part of a URL escapes: controls, all beyond ASCII, and some punctuation. A lone surrogate becomes U+FFFD.</summary>
internal sealed class PercentEncoding
{
    public static readonly PercentEncoding Opaque = new("");
    public static readonly PercentEncoding Fragment = new(" \"<>`");
    public static readonly PercentEncoding Query = new(" \"#<>");
    public static readonly PercentEncoding SpecialQuery = new(" \"#<>'");
    public static readonly PercentEncoding Path = new(" \"#<>?^`{}");
    public static readonly PercentEncoding Credentials = new(" \"#<>?^`{}/:;=@[\\]|");

    /// <summary>It leaves spaces, which a form writes as plus signs.</summary>
    public static readonly PercentEncoding Form = new("\"#<>?^`{}/:;=@[\\]|$%&+,!'()~");

    private const string HexDigits = "0123456789ABCDEF";
    private const int EscapeLength = 3;
    private readonly bool[] _isKept = new bool[128];

    private PercentEncoding(string punctuation)
    {
        for (var unit = ' '; unit <= '~'; unit++) _isKept[unit] = !punctuation.Contains(unit);
    }

    /// <summary>Reads escapes as UTF-8. What is malformed there becomes U+FFFD, and a percent sign that starts no escape stays.</summary>
    public static string Decode(string text)
    {
        if (!text.Contains('%')) return text;
        var bytes = Encoding.UTF8.GetBytes(text);
        var length = 0;
        for (var at = 0; at < bytes.Length; at++)
        {
            var isEscape = bytes[at] == '%' && at + 2 < bytes.Length && IsHex(bytes[at + 1]) && IsHex(bytes[at + 2]);
            bytes[length++] = isEscape ? (byte)(ValueOf(bytes[++at]) * 16 + ValueOf(bytes[++at])) : bytes[at];
        }

        return Encoding.UTF8.GetString(bytes, 0, length);
    }

    /// <summary>The length of what <see cref="Encode"/> gives.</summary>
    public long LengthOf(string text)
    {
        var kept = 0;
        foreach (var unit in text)
        {
            if (IsKept(unit)) kept++;
        }

        return kept + EscapeLength * ((long)Encoding.UTF8.GetByteCount(text) - kept);
    }

    public string Encode(string text)
    {
        var length = LengthOf(text);
        return length == text.Length ? text : string.Create(checked((int)length), text, Write);
    }

    private static bool IsHex(byte unit) => char.IsAsciiHexDigit((char)unit);

    private static int ValueOf(byte digit) => digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;

    private bool IsKept(int unit) => unit < _isKept.Length && _isKept[unit];

    private void Write(Span<char> output, string text)
    {
        var at = 0;
        foreach (var unit in Encoding.UTF8.GetBytes(text))
        {
            if (IsKept(unit))
            {
                output[at++] = (char)unit;
                continue;
            }

            output[at++] = '%';
            output[at++] = HexDigits[unit >> 4];
            output[at++] = HexDigits[unit & 15];
        }
    }
}
