namespace Jailed.Capabilities;

/// <summary>Up to four numbers, in decimal, octal or hexadecimal, of which the last fills the rest. Letters are in lower case.</summary>
internal static class Ipv4Address
{
    private const int Parts = 4;
    private const long TooLarge = 1L << 32;

    /// <summary>Such a host is an address or nothing, and never a name.</summary>
    public static bool EndsInNumber(ReadOnlySpan<char> host)
    {
        host = WithoutLastDot(host);
        var last = host[(host.LastIndexOf('.') + 1)..];
        return !last.IsEmpty && (!last.ContainsAnyExceptInRange('0', '9') || NumberOf(last) is not null);
    }

    /// <summary>Four decimal numbers, or null.</summary>
    public static string? Normalize(ReadOnlySpan<char> host)
    {
        host = WithoutLastDot(host);
        var (address, count) = (0L, 0);
        foreach (var range in host.Split('.'))
        {
            if (++count > Parts || NumberOf(host[range]) is not { } number) return null;
            var (isLast, bitsAfter) = (range.End.Value == host.Length, 8 * (Parts - count));
            if (number >= (isLast ? 256L << bitsAfter : 256)) return null;
            address += isLast ? number : number << bitsAfter;
        }

        return string.Join('.', (byte)(address >> 24), (byte)(address >> 16), (byte)(address >> 8), (byte)address);
    }

    private static ReadOnlySpan<char> WithoutLastDot(ReadOnlySpan<char> host) => host is [.., '.'] ? host[..^1] : host;

    private static long? NumberOf(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty) return null;
        var radix = text is ['0', 'x', ..] ? 16 : text[0] == '0' ? 8 : 10;
        var number = 0L;
        foreach (var unit in radix == 16 ? text[2..] : text)
        {
            var digit = char.IsAsciiDigit(unit) ? unit - '0' : char.IsAsciiLetterLower(unit) ? unit - 'a' + 10 : radix;
            if (digit >= radix) return null;
            number = Math.Min(number * radix + digit, TooLarge);
        }

        return number;
    }
}
