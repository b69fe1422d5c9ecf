namespace Jailed.Capabilities;

/// <summary>
/// Adds the headers that say what the client is and accepts, and decodes the answer. The framework's own decompression
/// would add to the script's Accept-Encoding, undo only one coding and drop two of the response's headers.
/// </summary>
internal sealed class NegotiatingHandler(HttpMessageHandler inner, int maxReadSize) : DelegatingHandler(inner)
{
    public static readonly HttpRequestOptionsKey<bool> StandsAside = new("JailedFunction.Plain");

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
        request.Options.TryGetValue(StandsAside, out _)
            ? base.SendAsync(request, cancellationToken)
            : NegotiateAsync(request, cancellationToken);

    private async Task<HttpResponseMessage> NegotiateAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        AddIfMissing(request, "Accept", "*/*");
        AddIfMissing(request, "User-Agent", "JailedFunction");

        // A part of a compressed body cannot be decoded.
        AddIfMissing(request, "Accept-Encoding", request.Headers.NonValidated.Contains("Range") ? "identity" : "gzip, deflate, br");

        var response = await base.SendAsync(request, cancellationToken).ConfigureAwait(false);
        try
        {
            // A handler of the host's may have decoded the body and left its header.
            var mayBeDecoded = InnerHandler is not SocketsHttpHandler;
            response.Content = await DecodedContent.OfAsync(response.Content, maxReadSize, mayBeDecoded, cancellationToken)
                .ConfigureAwait(false);
            return response;
        }
        catch
        {
            response.Dispose();
            throw;
        }
    }

    private static void AddIfMissing(HttpRequestMessage request, string name, string value)
    {
        if (!request.Headers.NonValidated.Contains(name)) request.Headers.TryAddWithoutValidation(name, value);
    }
}
