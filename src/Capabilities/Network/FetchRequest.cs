namespace Jailed.Capabilities;

/// <summary>The method, headers and body of a request, checked, and changed as each redirect demands.</summary>
internal sealed class FetchRequest
{
    public const int MaxHeadersLength = 1 << 16;
    private const int MaxTokenLength = 256;

    // These would choose another site on the same server, or change where the request ends.
    private static readonly HashSet<string> TransportHeaders = new(StringComparer.OrdinalIgnoreCase)
    {
        "host", "connection", "content-length", "expect", "keep-alive", "proxy-authorization", "proxy-connection",
        "te", "trailer", "transfer-encoding", "upgrade",
    };

    private readonly OrderedDictionary<string, string> _headers = new(StringComparer.OrdinalIgnoreCase);
    private HttpMethod _method;
    private byte[] _body;

    public FetchRequest(string method, IEnumerable<string> headerWords, byte[] body)
    {
        if (!IsToken(method) || method.ToUpperInvariant() is "CONNECT" or "TRACE" or "TRACK")
        {
            throw Invalid($"A request cannot use the method {method.Quoted()}.");
        }

        (_method, _body) = (HttpMethod.Parse(method), body);
        if (headerWords.Sum(word => word.Length + 2L) > MaxHeadersLength) throw Invalid(HeadersTooLong);
        foreach (var pair in headerWords.Chunk(2)) AddHeader(pair[0], pair[1].Trim('\t', '\n', '\r', ' '));
    }

    public static string HeadersTooLong => $"The headers are longer than {MaxHeadersLength} characters.";

    public HttpRequestMessage MessageFor(FetchUrl url)
    {
        // When a server closes without an answer, SocketsHttpHandler repeats any request that has no content, whatever its method.
        var mayRepeat = _body.Length == 0 && _method.Method is "GET" or "HEAD" or "OPTIONS" or "DELETE";
        var message = new HttpRequestMessage(_method, url.Uri) { Content = mayRepeat ? null : new ByteArrayContent(_body) };
        foreach (var (name, value) in _headers)
        {
            if (message.Headers.TryAddWithoutValidation(name, value)) continue;
            message.Content ??= new ByteArrayContent([]);
            message.Content.Headers.TryAddWithoutValidation(name, value);
        }

        return message;
    }

    public void Redirect(int status, bool leavesOrigin)
    {
        if (leavesOrigin)
        {
            _headers.Remove("authorization");
            _headers.Remove("cookie");
        }

        var becomesGet = status == 303 ? _method != HttpMethod.Head : status < 303 && _method == HttpMethod.Post;
        if (!becomesGet) return;
        (_method, _body) = (HttpMethod.Get, []);
        var bodyHeaders = _headers.Keys.Where(name => name.StartsWith("content-", StringComparison.OrdinalIgnoreCase)).ToList();
        foreach (var name in bodyHeaders) _headers.Remove(name);
    }

    private void AddHeader(string name, string value)
    {
        if (!IsToken(name) || !value.All(c => c is '\t' or (>= ' ' and <= '~') or (>= '\x80' and <= '\xFF')))
        {
            throw Invalid($"The header {name.Quoted()} has a character that is not allowed.");
        }

        if (TransportHeaders.Contains(name)) return;
        var separator = name.Equals("cookie", StringComparison.OrdinalIgnoreCase) ? "; " : ", ";
        _headers[name] = _headers.TryGetValue(name, out var earlier) ? earlier + separator + value : value;
    }

    private static bool IsToken(string text) =>
        text.Length is > 0 and <= MaxTokenLength && text.All(c => char.IsAsciiLetterOrDigit(c) || "!#$%&'*+-.^_`|~".Contains(c));

    private static EarlyReplyException Invalid(string message) => EarlyReplyException.Failed("ERR_INVALID_ARG_VALUE", message);
}
