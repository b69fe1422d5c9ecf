using System.Globalization;

namespace Jailed.Capabilities;

/// <summary>
/// A URL of the WHATWG standard, which <see cref="Uri"/> does not follow. Each part is as it is written out, without its
/// delimiter. A part that is null is absent, which is not the same as empty. A scheme's default port is absent.
/// </summary>
internal sealed record WebUrl(string Scheme)
{
    public string Username { get; init; } = "";

    public string Password { get; init; } = "";

    public string? Host { get; init; }

    public int? Port { get; init; }

    public string Path { get; init; } = "";

    public string? Query { get; init; }

    public string? Fragment { get; init; }

    public bool IsFile => Scheme == "file";

    /// <summary>Such a URL has a host and a path, and reads a backslash as a slash.</summary>
    public bool IsSpecial => IsFile || DefaultPort is not null;

    public bool HasCredentials => Username != "" || Password != "";

    /// <summary>As in <c>mailto:a@b</c>, whose path has no segments.</summary>
    public bool HasOpaquePath => Host is null && !Path.StartsWith('/');

    public string HostAndPort => Port is { } port ? string.Create(CultureInfo.InvariantCulture, $"{Host}:{port}") : Host ?? "";

    /// <summary>All that is written before the path. Without a host, a path must not look like one.</summary>
    public string Root => Host is null
        ? Scheme + (Path.StartsWith("//", StringComparison.Ordinal) ? ":/." : ":")
        : $"{Scheme}://{Credentials}{HostAndPort}";

    private string Credentials => Password != "" ? $"{Username}:{Password}@" : Username != "" ? $"{Username}@" : "";

    private int? DefaultPort => Scheme switch
    {
        "http" or "ws" => 80,
        "https" or "wss" => 443,
        "ftp" => 21,
        _ => null,
    };

    public WebUrl WithPort(int? port) => this with { Port = port == DefaultPort ? null : port };

    public WebUrl WithQuery(string? text) =>
        this with { Query = text is null ? null : (IsSpecial ? PercentEncoding.SpecialQuery : PercentEncoding.Query).Encode(text) };

    public WebUrl WithFragment(string? text) => this with { Fragment = text is null ? null : PercentEncoding.Fragment.Encode(text) };

    /// <summary>Text for this URL's host or path, with one kind of slash.</summary>
    public string WithPlainSlashes(string text) => IsSpecial ? text.Replace('\\', '/') : text;
}
