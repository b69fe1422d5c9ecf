using System.Globalization;

namespace Jailed.Capabilities;

/// <summary>
/// The one parser of URLs, for scripts and for fetch. It cuts the text from the outside in: the fragment, the query, the scheme,
/// and then the authority from the path. Its time is linear, but for the bounded work in <see cref="DomainNames"/>.
/// </summary>
internal static class UrlParser
{
    private static readonly char[] Blanks = [.. Enumerable.Range(0, ' ' + 1).Select(code => (char)code)];

    /// <summary>Null for a text that is no URL.</summary>
    public static WebUrl? Parse(string text, WebUrl? relativeTo = null)
    {
        var (beforeFragment, fragment) = Cut(WithoutBreaks(text.Trim(Blanks)), '#');
        var (location, query) = Cut(beforeFragment, '?');
        var (first, rest) = Cut(location, ':');
        WebUrl? url;
        if (rest is not null && IsScheme(first))
        {
            url = new(first.ToLowerInvariant());
            url = url.IsSpecial || rest.StartsWith('/')
                ? Locate(url, rest, url.IsSpecial && url.Scheme == relativeTo?.Scheme ? relativeTo : null)
                : url with { Path = OpaquePath(rest, isFollowed: (query ?? fragment) is not null) };
        }
        else if (relativeTo is { HasOpaquePath: false }) url = Locate(new(relativeTo.Scheme), location, relativeTo);
        else url = beforeFragment == "" && fragment is not null ? relativeTo : null;

        return (query is null ? url : url?.WithQuery(query))?.WithFragment(fragment);
    }

    public static string WithoutBreaks(string text) => text
        .Replace("\t", "", StringComparison.Ordinal)
        .Replace("\n", "", StringComparison.Ordinal)
        .Replace("\r", "", StringComparison.Ordinal);

    /// <summary>The text before and after the first such mark. Without one, there is no second part.</summary>
    public static (string Before, string? After) Cut(string text, char mark) =>
        text.IndexOf(mark) is >= 0 and var at ? (text[..at], text[(at + 1)..]) : (text, null);

    /// <summary>The colons of an IPv6 address start no port.</summary>
    public static (string Host, string? Port) CutPort(string text)
    {
        var start = text.StartsWith('[') ? Math.Max(0, text.IndexOf(']')) : 0;
        return text.IndexOf(':', start) is >= 0 and var at ? (text[..at], text[(at + 1)..]) : (text, null);
    }

    public static int? PortOf(ReadOnlySpan<char> digits) =>
        !digits.ContainsAnyExceptInRange('0', '9') && ushort.TryParse(digits, CultureInfo.InvariantCulture, out var port) ? port : null;

    public static bool IsScheme(string text) =>
        text != "" && char.IsAsciiLetter(text[0]) && text.All(unit => char.IsAsciiLetterOrDigit(unit) || unit is '+' or '-' or '.');

    /// <summary>A last space is escaped, so that it does not get lost when what follows it is removed.</summary>
    private static string OpaquePath(string text, bool isFollowed) =>
        PercentEncoding.Opaque.Encode(isFollowed && text.EndsWith(' ') ? text[..^1] + "%20" : text);

    /// <summary>Reads the authority and the path. The base has the same scheme, and gives what the text leaves out.</summary>
    private static WebUrl? Locate(WebUrl blank, string text, WebUrl? relativeTo)
    {
        text = blank.WithPlainSlashes(text);
        var hasAuthority = text.StartsWith("//", StringComparison.Ordinal);
        if (blank.IsFile && hasAuthority) return FileWithHost(blank, text[2..]);
        if (blank.IsFile) return Resolve(relativeTo ?? blank with { Host = "", Path = "/" }, text);
        if (blank.IsSpecial && (hasAuthority || relativeTo is null)) return WithAuthority(blank, text.TrimStart('/'));
        return hasAuthority ? WithAuthority(blank, text[2..]) : Resolve(relativeTo ?? blank, text);
    }

    private static WebUrl Resolve(WebUrl url, string path)
    {
        if (path == "") return url;
        var isAbsolute = path[0] == '/';
        var segments = isAbsolute ? path[1..] : path;
        var start = url.IsFile && UrlPath.StartsWithDrive(segments) ? ""
            : !isAbsolute ? url.WithoutLastSegment().Path
            : url is { IsFile: true, Path: ['/', _, ':', ..] } && UrlPath.StartsWithDrive(url.Path.AsSpan(1)) ? url.Path[..3]
            : "";
        return (url with { Path = start, Query = null }).Append(segments);
    }

    private static WebUrl? FileWithHost(WebUrl blank, string text)
    {
        var (name, path) = Cut(text, '/');
        if (UrlPath.IsDrive(name)) return (blank with { Host = "" }).Append(text);
        return HostParser.Parse(name, blank) is { } host ? (blank with { Host = host }).Append(path ?? "") : null;
    }

    private static WebUrl? WithAuthority(WebUrl blank, string text)
    {
        var (authority, path) = Cut(text, '/');
        var at = authority.LastIndexOf('@');
        var (username, password) = Cut(authority[..Math.Max(0, at)], ':');
        var (name, digits) = CutPort(authority[(at + 1)..]);
        var port = PortOf(digits);
        if (name == "" && authority != "") return null;
        if (port is null && !string.IsNullOrEmpty(digits)) return null;
        if (HostParser.Parse(name, blank) is not { } host) return null;

        var url = blank.WithPort(port) with
        {
            Username = PercentEncoding.Credentials.Encode(username),
            Password = PercentEncoding.Credentials.Encode(password ?? ""),
            Host = host,
        };
        return path is null && !url.IsSpecial ? url : url.Append(path ?? "");
    }
}
