using System.Globalization;

namespace Jailed.Capabilities;

/// <summary>Sends one request. It follows redirects itself, so that every URL on the way is checked.</summary>
internal sealed class HttpFetch(NetworkGrant grant, CapabilityRequest given)
{
    private const int MaxRedirects = 20;
    private const int FirstHeader = 4;
    private string _lastUrl = "";
    private int _redirects;

    /// <summary>Whether it adds no headers of its own and leaves the body encoded, as <c>node:http</c> does.</summary>
    public bool IsPlain => given.Operation == Operation.Http;

    /// <summary>About how many bytes the request holds.</summary>
    public long Size => given.Data.Length + given.Arguments.Sum(word => (long)word.Length);

    public static bool HasLength(HttpResponseMessage response) => response.Content is DecodedContent decoded
        ? decoded.HeadersAsSent.Contains("Content-Length")
        : response.Content.Headers.NonValidated.Contains("Content-Length");

    /// <summary>The last response, whose body is yet to be read.</summary>
    public async Task<HttpResponseMessage> SendAsync(CancellationToken token)
    {
        if (given.Arguments is not [_, var address, var method, var mode, ..] || given.Arguments.Count % 2 != 0)
        {
            throw RequestWords.Malformed();
        }

        var url = Parse(address, relativeTo: null);
        grant.Demand(url.Uri);
        var request = new FetchRequest(method, given.Arguments.Skip(FirstHeader), given.Data);
        for (; _redirects <= MaxRedirects; _redirects++)
        {
            _lastUrl = url.ToString();
            using var message = request.MessageFor(url);
            new ConnectionAttempts(token).AttachTo(message);
            if (IsPlain) message.Options.Set(NegotiatingHandler.StandsAside, true);
            var response = await grant.Client.SendAsync(message, token).ConfigureAwait(false);
            if (IsLast(response, mode)) return response;

            using var redirect = response;
            var next = NextUrl(redirect, url, mode);
            grant.Demand(next.Uri);
            request.Redirect((int)redirect.StatusCode, leavesOrigin: next.Origin != url.Origin);
            url = next;
        }

        throw BadRedirect($"more than {MaxRedirects} redirects");
    }

    /// <summary>The values of the first reply. A header that came several times is listed as often.</summary>
    public List<string> HeadOf(HttpResponseMessage response)
    {
        // A plain body is decoded only behind a handler that copied the request, and then its headers must say so.
        var contentHeaders = response.Content is DecodedContent decoded && !IsPlain
            ? decoded.HeadersAsSent
            : response.Content.Headers.NonValidated;
        return
        [
            ((int)response.StatusCode).ToString(CultureInfo.InvariantCulture),
            response.ReasonPhrase ?? "",
            _lastUrl,
            _redirects > 0 ? "redirected" : "",
            response.Version.ToString(2),
            .. response.Headers.NonValidated.Concat(contentHeaders)
                .SelectMany(header => header.Value.SelectMany(value => new[] { header.Key, value })),
        ];
    }

    private static bool IsLast(HttpResponseMessage response, string mode) =>
        mode == RedirectMode.Manual
        || (int)response.StatusCode is not (301 or 302 or 303 or 307 or 308)
        || (mode != RedirectMode.Error && !response.Headers.NonValidated.Contains("location"));

    private static FetchUrl NextUrl(HttpResponseMessage response, FetchUrl url, string mode)
    {
        if (mode is not (RedirectMode.Follow or RedirectMode.WithinOrigin)) throw BadRedirect("unexpected redirect");
        var next = Parse(response.Headers.NonValidated["location"].First(), url);
        return mode == RedirectMode.Follow || next.Origin == url.Origin
            ? next
            : throw BadRedirect("a redirect leaves the origin, and mode is 'same-origin'");
    }

    private static FetchUrl Parse(string address, FetchUrl? relativeTo) => FetchUrl.TryParse(address, relativeTo)
        ?? throw EarlyReplyException.Failed(
            "ERR_INVALID_URL", $"A request needs an http or https URL without a user name, and got {address.Quoted()}.");

    private static EarlyReplyException BadRedirect(string reason) => EarlyReplyException.Failed("ERR_REDIRECT", $"fetch failed: {reason}");
}
