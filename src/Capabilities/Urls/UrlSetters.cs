using static Jailed.Capabilities.UrlParser;

namespace Jailed.Capabilities;

/// <summary>What assigning to a member of a <c>URL</c> does. As the standard asks, a value that does not fit changes nothing.</summary>
internal static class UrlSetters
{
    public static WebUrl Set(WebUrl url, string member, string value)
    {
        var hasServer = !string.IsNullOrEmpty(url.Host) && !url.IsFile;
        return member switch
        {
            "protocol" => SetScheme(url, Cut(WithoutBreaks(value), ':').Before),
            "username" when hasServer => url with { Username = PercentEncoding.Credentials.Encode(value) },
            "password" when hasServer => url with { Password = PercentEncoding.Credentials.Encode(value) },
            "host" or "hostname" when !url.HasOpaquePath => SetHost(url, Cleaned(url, value), takesPort: member == "host"),
            "port" when hasServer => value == "" ? url.WithPort(null) : SetPort(url, WithoutBreaks(value)),
            "pathname" when !url.HasOpaquePath => SetPath(url with { Path = "" }, Cleaned(url, value)),
            "search" => url.WithQuery(AfterMark(value, '?')),
            "hash" => url.WithFragment(AfterMark(value, '#')),
            _ => url,
        };
    }

    private static string Cleaned(WebUrl url, string value) => url.WithPlainSlashes(WithoutBreaks(value));

    private static string? AfterMark(string value, char mark) => value == "" ? null : WithoutBreaks(value[0] == mark ? value[1..] : value);

    private static WebUrl SetScheme(WebUrl url, string scheme)
    {
        if (!IsScheme(scheme)) return url;
        var changed = url with { Scheme = scheme.ToLowerInvariant() };
        var isRefused = changed.IsSpecial != url.IsSpecial
            || (changed.IsFile && (url.HasCredentials || url.Port is not null))
            || url is { IsFile: true, Host: "" };
        return isRefused ? url : changed.WithPort(url.Port);
    }

    private static WebUrl SetHost(WebUrl url, string text, bool takesPort)
    {
        if (text.AsSpan().IndexOfAny('/', '?', '#') is >= 0 and var end) text = text[..end];
        var (name, digits) = url.IsFile ? (text, null) : CutPort(text);
        if (digits is not null && !takesPort) return url;
        if (name == "" && (digits is not null || url.HasCredentials || url.Port is not null)) return url;
        return HostParser.Parse(name, url) is { } host ? SetPort(url with { Host = host }, digits) : url;
    }

    /// <summary>Whatever follows the digits is ignored.</summary>
    private static WebUrl SetPort(WebUrl url, ReadOnlySpan<char> text)
    {
        if (text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end) text = text[..end];
        return PortOf(text) is { } port ? url.WithPort(port) : url;
    }

    private static WebUrl SetPath(WebUrl url, string text) =>
        text == "" && url is { IsSpecial: false, Host: not null } ? url : url.Append(text.StartsWith('/') ? text[1..] : text);
}
