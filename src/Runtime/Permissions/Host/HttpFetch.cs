using System.Globalization;
using System.Net.Sockets;
using Jailed.Modules;

namespace Jailed.Permissions;

/// <summary>One <c>fetch</c>. It follows redirects itself, so that every URL on the way is checked.</summary>
internal sealed class HttpFetch(NetworkGrant grant, Intake intake, CancellationToken token)
{
    private const int MaxRedirects = 20;
    private const int MaxHeadLength = 1 << 16;
    private const string Invalid = "ERR_INVALID_ARG_VALUE";

    // These would choose another site on the same server, or change where the request ends.
    private static readonly HashSet<string> TransportHeaders = new(StringComparer.OrdinalIgnoreCase)
    {
        "host", "connection", "content-length", "expect", "keep-alive", "proxy-authorization", "proxy-connection", "te", "trailer", "transfer-encoding", "upgrade",
    };

    private static readonly HashSet<string> CredentialHeaders = new(StringComparer.OrdinalIgnoreCase) { "authorization", "cookie" };

    public async Task<CapabilityReply> SendAsync(string address, string method, string redirect, IEnumerable<string> headerWords, byte[] body)
    {
        try
        {
            var url = Checked(null, address);
            var verb = MethodOf(method);
            var headers = HeadersOf(headerWords);
            for (var redirects = 0; redirects <= MaxRedirects; redirects++)
            {
                using var request = RequestFor(verb, url, headers, body);
                using var response = await grant.Client.SendAsync(request, token).ConfigureAwait(false);
                var status = (int)response.StatusCode;
                if (redirect == "manual" || status is not (301 or 302 or 303 or 307 or 308) || !response.Headers.NonValidated.TryGetValues("location", out var location))
                {
                    return await ReplyAsync(response, url, redirects > 0).ConfigureAwait(false);
                }

                if (redirect != "follow") return CapabilityReply.Failed("ERR_REDIRECT", "fetch failed: unexpected redirect");
                var next = Checked(url, location.First());
                if ((next.Scheme, next.IdnHost, next.Port) != (url.Scheme, url.IdnHost, url.Port)) headers.RemoveAll(header => CredentialHeaders.Contains(header.Name));
                if (status == 303 ? verb != HttpMethod.Head : status < 303 && verb == HttpMethod.Post)
                {
                    (verb, body) = (HttpMethod.Get, []);
                    headers.RemoveAll(header => header.Name.StartsWith("content-", StringComparison.OrdinalIgnoreCase));
                }

                url = next;
            }

            return CapabilityReply.Failed("ERR_REDIRECT", $"fetch failed: more than {MaxRedirects} redirects");
        }
        catch (Exception e)
        {
            token.ThrowIfCancellationRequested();
            return Explain(e);
        }
    }

    private Uri Checked(Uri? current, string address)
    {
        Uri? url = null;
        var isValid = address.Length <= MaxHeadLength && (current is null ? Uri.TryCreate(address, UriKind.Absolute, out url) : Uri.TryCreate(current, address, out url));
        if (!isValid || url is not { Scheme: "http" or "https", UserInfo: "" })
        {
            throw EarlyReplyException.Failed("ERR_INVALID_URL", $"fetch needs an http or https URL without a user name, and got {address.Quoted()}.");
        }

        grant.Demand(url);
        return url;
    }

    private static HttpMethod MethodOf(string method) => IsToken(method) && method.ToUpperInvariant() is not ("CONNECT" or "TRACE" or "TRACK")
        ? HttpMethod.Parse(method)
        : throw EarlyReplyException.Failed(Invalid, $"fetch cannot use the method {method.Quoted()}.");

    private static List<(string Name, string Value)> HeadersOf(IEnumerable<string> words)
    {
        if (words.Sum(word => word.Length + 2L) > MaxHeadLength) throw EarlyReplyException.Failed(Invalid, $"The headers are longer than {MaxHeadLength} characters.");
        List<(string Name, string Value)> headers = [.. words.Chunk(2).Select(pair => (pair[0], pair[1]))];
        foreach (var (name, value) in headers)
        {
            if (!IsToken(name) || value.Any(c => c is not ('\t' or (>= ' ' and <= '~')))) throw EarlyReplyException.Failed(Invalid, $"The header {name.Quoted()} has a character that is not allowed.");
        }

        headers.RemoveAll(header => TransportHeaders.Contains(header.Name));
        return headers;
    }

    private static bool IsToken(string text) => text.Length is > 0 and <= 256 && text.All(c => char.IsAsciiLetterOrDigit(c) || "!#$%&'*+-.^_`|~".Contains(c));

    private static HttpRequestMessage RequestFor(HttpMethod method, Uri url, List<(string Name, string Value)> headers, byte[] body)
    {
        var request = new HttpRequestMessage(method, url) { Content = body.Length > 0 ? new ByteArrayContent(body) : null };
        foreach (var (name, value) in headers)
        {
            if (!request.Headers.TryAddWithoutValidation(name, value)) (request.Content ??= new ByteArrayContent([])).Headers.TryAddWithoutValidation(name, value);
        }

        return request;
    }

    private async Task<CapabilityReply> ReplyAsync(HttpResponseMessage response, Uri url, bool redirected)
    {
        List<string> values =
        [
            ((int)response.StatusCode).ToString(CultureInfo.InvariantCulture), response.ReasonPhrase ?? "", url.GetLeftPart(UriPartial.Query), redirected ? "redirected" : "",
            .. response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated).SelectMany(header => new[] { header.Key, string.Join(", ", header.Value) }),
        ];
        var content = await response.Content.ReadAsStreamAsync(token).ConfigureAwait(false);
        return new(Outcome.Done, values, await intake.ReadAsync(content, token).ConfigureAwait(false));
    }

    /// <summary>Gives a code and no message of the exception, which may come from the host's handler and hold its secrets.</summary>
    private static CapabilityReply Explain(Exception failure)
    {
        var code = "ERR_NETWORK";
        for (var cause = failure; cause is not null; cause = cause.InnerException)
        {
            if (cause is EarlyReplyException early) return early.Reply;
            code = cause switch
            {
                HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } => "ERR_TLS",
                SocketException { SocketErrorCode: SocketError.ConnectionRefused } => "ECONNREFUSED",
                SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain } => "ENOTFOUND",
                SocketException { SocketErrorCode: SocketError.ConnectionReset } or HttpIOException { HttpRequestError: HttpRequestError.ResponseEnded } => "ECONNRESET",
                SocketException { SocketErrorCode: SocketError.TimedOut } or TimeoutException => "ETIMEDOUT",
                UriFormatException => "ERR_INVALID_URL",
                _ => code,
            };
        }

        return CapabilityReply.Failed(code, $"fetch failed: {code}");
    }
}
