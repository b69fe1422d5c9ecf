using System.Globalization;
using System.Net.Sockets;

namespace Jailed.Capabilities;

/// <summary>One <c>fetch</c>. It follows redirects itself, so that every URL on the way is checked.</summary>
internal sealed class HttpFetch(NetworkGrant grant, Intake intake, CancellationToken token)
{
    private const int MaxRedirects = 20;

    public async Task<CapabilityReply> SendAsync(
        string address, string method, string redirect, IEnumerable<string> headerWords, byte[] body)
    {
        try
        {
            var url = Parse(address, relativeTo: null);
            grant.Demand(url.Uri);
            var request = new FetchRequest(method, headerWords, body);
            for (var redirects = 0; redirects <= MaxRedirects; redirects++)
            {
                using var message = request.MessageFor(url);
                using var response = await grant.Client.SendAsync(message, token).ConfigureAwait(false);
                if (NextUrl(response, url, redirect) is not { } next)
                {
                    return await ReplyAsync(response, url, redirects > 0).ConfigureAwait(false);
                }

                grant.Demand(next.Uri);
                request.Redirect((int)response.StatusCode, leavesOrigin: next.Origin != url.Origin);
                url = next;
            }

            throw BadRedirect($"more than {MaxRedirects} redirects");
        }
        catch (Exception e)
        {
            token.ThrowIfCancellationRequested();
            return Explain(e);
        }
    }

    /// <summary>Where to go on to, or null if the response is the last.</summary>
    private static FetchUrl? NextUrl(HttpResponseMessage response, FetchUrl url, string mode)
    {
        if (mode == RedirectMode.Manual || (int)response.StatusCode is not (301 or 302 or 303 or 307 or 308)) return null;
        if (mode is not (RedirectMode.Follow or RedirectMode.WithinOrigin)) throw BadRedirect("unexpected redirect");
        if (!response.Headers.NonValidated.TryGetValues("location", out var location)) return null;
        var next = Parse(location.First(), url);
        return mode == RedirectMode.Follow || next.Origin == url.Origin
            ? next
            : throw BadRedirect("a redirect leaves the origin, and mode is 'same-origin'");
    }

    private static FetchUrl Parse(string address, FetchUrl? relativeTo) => FetchUrl.TryParse(address, relativeTo)
        ?? throw EarlyReplyException.Failed(
            "ERR_INVALID_URL", $"fetch needs an http or https URL without a user name, and got {address.Quoted()}.");

    private static EarlyReplyException BadRedirect(string reason) => EarlyReplyException.Failed("ERR_REDIRECT", $"fetch failed: {reason}");

    private async Task<CapabilityReply> ReplyAsync(HttpResponseMessage response, FetchUrl url, bool redirected)
    {
        var contentHeaders = response.Content is DecodedContent decoded ? decoded.HeadersAsSent : response.Content.Headers.NonValidated;
        List<string> values =
        [
            ((int)response.StatusCode).ToString(CultureInfo.InvariantCulture),
            response.ReasonPhrase ?? "",
            url.ToString(),
            redirected ? "redirected" : "",
            .. response.Headers.NonValidated.Concat(contentHeaders)
                .SelectMany(header => new[] { header.Key, string.Join(", ", header.Value) }),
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
                SocketException { SocketErrorCode: SocketError.ConnectionReset } => "ECONNRESET",
                HttpIOException { HttpRequestError: HttpRequestError.ResponseEnded } => "ECONNRESET",
                SocketException { SocketErrorCode: SocketError.TimedOut } or TimeoutException => "ETIMEDOUT",
                UriFormatException => "ERR_INVALID_URL",
                _ => code,
            };
        }

        return CapabilityReply.Failed(code, $"fetch failed: {code}");
    }
}
