using System.Net;

namespace Jailed.Capabilities;

/// <summary>
/// An http or https URL with its path and query as the URL standard writes them. <see cref="System.Uri"/> alone would
/// change their escapes, which breaks a signature. Invariant: all of it is printable ASCII, without spaces or a fragment,
/// and its host is the one that a script's <c>URL</c> has for the same text.
/// </summary>
internal sealed class FetchUrl
{
    private const int MaxLength = 1 << 16;
    private static readonly UriCreationOptions Verbatim = new() { DangerousDisablePathAndQueryCanonicalization = true };
    private readonly WebUrl _url;
    private readonly string _target;

    private FetchUrl(WebUrl url)
    {
        (_url, Origin, _target) = (url, url.Root, url.Query is null ? url.Path : $"{url.Path}?{url.Query}");

        // Some members of a verbatim Uri throw, so a host's handler gets an ordinary one wherever that says the same.
        var ordinary = new Uri(ToString());
        Uri = ordinary.PathAndQuery == _target ? ordinary : new(ToString(), Verbatim);
    }

    /// <summary>The scheme, the host, and the port unless it is the default.</summary>
    public string Origin { get; }

    /// <summary>Both checked against the list of hosts and requested, so that the two cannot differ.</summary>
    public Uri Uri { get; }

    private bool AgreesOnHost => _url.Host is ['[', .. var address, ']']
        ? Uri.HostNameType == UriHostNameType.IPv6 && IPAddress.Parse(Uri.IdnHost).Equals(IPAddress.Parse(address))
        : Uri.IdnHost == _url.Host;

    /// <summary>Null for a URL that is malformed, has another scheme, has a user name, or has a host that .NET reads otherwise.</summary>
    public static FetchUrl? TryParse(string address, FetchUrl? relativeTo = null)
    {
        if (address.Length > MaxLength) return null;
        if (UrlParser.Parse(address, relativeTo?._url) is not { Scheme: "http" or "https", HasCredentials: false } url) return null;
        try
        {
            return new FetchUrl(url) is { AgreesOnHost: true } agreed ? agreed : null;
        }
        catch (UriFormatException)
        {
            return null;
        }
    }

    public override string ToString() => Origin + _target;
}
