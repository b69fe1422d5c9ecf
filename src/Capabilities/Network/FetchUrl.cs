using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Jailed.Capabilities;

/// <summary>
/// An http or https URL with its path and query as the URL standard writes them. <see cref="System.Uri"/> alone would
/// change their escapes, which breaks a signature. Invariant: all of it is printable ASCII, without spaces or a fragment.
/// </summary>
internal sealed partial class FetchUrl
{
    private const int MaxLength = 1 << 16;
    private const string EscapedInPath = "\"<>^`{}";
    private const string EscapedInQuery = "\"<>'";
    private static readonly char[] Blanks = [.. Enumerable.Range(0, ' ' + 1).Select(code => (char)code)];
    private static readonly UriCreationOptions Verbatim = new() { DangerousDisablePathAndQueryCanonicalization = true };
    private readonly string _path;
    private readonly string _query;

    private FetchUrl(string origin, string path, string query)
    {
        (Origin, _path, _query) = (origin, path, query);

        // Some members of a verbatim Uri throw, so a host's handler gets an ordinary one wherever that says the same.
        var ordinary = new Uri(ToString());
        Uri = ordinary.PathAndQuery == path + query ? ordinary : new(ToString(), Verbatim);
    }

    /// <summary>The scheme, the host, and the port unless it is the default.</summary>
    public string Origin { get; }

    /// <summary>Both checked against the list of hosts and requested, so that the two cannot differ.</summary>
    public Uri Uri { get; }

    /// <summary>Null for a URL that is malformed, has another scheme or has a user name.</summary>
    public static FetchUrl? TryParse(string address, FetchUrl? relativeTo = null)
    {
        if (address.Length > MaxLength) return null;
        var parts = Parts().Match(TabsAndNewlines().Replace(address.Trim(Blanks), "")).Groups;
        var scheme = parts["scheme"].Success ? parts["scheme"].Value.ToLowerInvariant() : relativeTo?.Uri.Scheme;
        if (scheme is not ("http" or "https")) return null;

        var location = parts["location"].Value.Replace('\\', '/');
        var query = Escape(parts["query"].Value, EscapedInQuery);
        try
        {
            var keepsOrigin = scheme == relativeTo?.Uri.Scheme && !location.StartsWith("//", StringComparison.Ordinal);
            return keepsOrigin ? relativeTo!.Resolve(location, query) : Absolute(scheme, location, query);
        }
        catch (UriFormatException)
        {
            return null;
        }
    }

    public override string ToString() => Origin + _path + _query;

    private static FetchUrl? Absolute(string scheme, string location, string query)
    {
        var pieces = location.TrimStart('/').Split('/', 2);
        var path = pieces is [_, var rest] ? "/" + rest : "/";

        // Mapping a name to ASCII can turn it into an address, which has a spelling of its own, so it is read twice.
        var origin = OriginOf($"{scheme}://{pieces[0]}") is { } mapped ? OriginOf(mapped) : null;
        return origin is null ? null : new(origin, Normalize(path), query);
    }

    private FetchUrl Resolve(string path, string query)
    {
        if (path == "") return new(Origin, _path, query == "" ? _query : query);
        var folder = path.StartsWith('/') ? "" : _path[..(_path.LastIndexOf('/') + 1)];
        return new(Origin, Normalize(folder + path), query);
    }

    private static string? OriginOf(string text)
    {
        var root = new Uri(text + "/");
        if (root is not { UserInfo: "", PathAndQuery: "/", Fragment: "" }) return null;
        var host = root.HostNameType == UriHostNameType.IPv6 ? $"[{root.IdnHost}]" : root.IdnHost;
        if (host.AsSpan().ContainsAnyExceptInRange('!', '~')) return null;
        return root.IsDefaultPort ? $"{root.Scheme}://{host}" : $"{root.Scheme}://{host}:{root.Port}";
    }

    /// <summary>Resolves the dot segments of a path that starts with a slash, and escapes it.</summary>
    private static string Normalize(string path)
    {
        List<string> kept = [];
        var endsInDots = false;
        foreach (var segment in path[1..].Split('/'))
        {
            var dots = segment.Replace("%2e", ".", StringComparison.OrdinalIgnoreCase);
            endsInDots = dots is "." or "..";
            if (!endsInDots) kept.Add(segment);
            if (dots == ".." && kept.Count > 0) kept.RemoveAt(kept.Count - 1);
        }

        if (endsInDots) kept.Add("");
        return Escape("/" + string.Join('/', kept), EscapedInPath);
    }

    private static string Escape(string text, string punctuation)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var unit in Encoding.UTF8.GetBytes(text))
        {
            if ((char)unit is > ' ' and <= '~' && !punctuation.Contains((char)unit)) escaped.Append((char)unit);
            else escaped.Append(CultureInfo.InvariantCulture, $"%{unit:X2}");
        }

        return escaped.ToString();
    }

    [GeneratedRegex(@"^((?<scheme>[A-Za-z][A-Za-z0-9+.-]*):)?(?<location>[^?#]*)(?<query>\?[^#]*)?")]
    private static partial Regex Parts();

    [GeneratedRegex(@"[\t\n\r]")]
    private static partial Regex TabsAndNewlines();
}
