using System.Buffers;

namespace Jailed.Capabilities;

/// <summary>A URL's host. Invariant: a name or an address has one spelling, in ASCII, however it was written.</summary>
internal static class HostParser
{
    private static readonly SearchValues<char> NotInHosts = SearchValues.Create("\0\t\n\r #/:<>?@[\\]^|");

    /// <summary>Null for a text that is no host for such a URL.</summary>
    public static string? Parse(string text, WebUrl url)
    {
        if (text == "") return url.IsSpecial && !url.IsFile ? null : "";
        if (text[0] == '[') return text[^1] == ']' && Ipv6Address.Normalize(text.AsSpan()[1..^1]) is { } address ? $"[{address}]" : null;
        if (!url.IsSpecial) return text.AsSpan().ContainsAny(NotInHosts) ? null : PercentEncoding.Opaque.Encode(text);

        var name = DomainNames.ToAscii(PercentEncoding.Decode(text));
        if (string.IsNullOrEmpty(name) || name.AsSpan().ContainsAnyExceptInRange('!', '~')) return null;
        if (name.AsSpan().ContainsAny(NotInHosts) || name.Contains('%')) return null;
        if (Ipv4Address.EndsInNumber(name)) return Ipv4Address.Normalize(name);
        return url.IsFile && name == "localhost" ? "" : name;
    }
}
