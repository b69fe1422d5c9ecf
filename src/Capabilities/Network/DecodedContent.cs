using System.Net.Http.Headers;

namespace Jailed.Capabilities;

/// <summary>
/// A response's body with its content codings undone. Its own headers describe the decoded bytes, so that a host's
/// handler does not decode them again, and the script gets <see cref="HeadersAsSent"/>.
/// </summary>
internal sealed class DecodedContent : StreamContent
{
    private const int MaxCodings = 5;
    private readonly HttpContent _encoded;

    private DecodedContent(HttpContent encoded, Stream decoded) : base(decoded)
    {
        _encoded = encoded;
        foreach (var (name, values) in HeadersAsSent) Headers.TryAddWithoutValidation(name, values);
        Headers.Remove("Content-Encoding");
        Headers.Remove("Content-Length");
    }

    public HttpHeadersNonValidated HeadersAsSent => _encoded.Headers.NonValidated;

    /// <summary>The content itself if it has no coding, or one that is not known. Nothing is read yet.</summary>
    public static async Task<HttpContent> OfAsync(HttpContent content, int maxReadSize, bool mayBeDecoded, CancellationToken token)
    {
        if (!content.Headers.NonValidated.TryGetValues("Content-Encoding", out var header)) return content;
        var codings = header.ToString().ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries).ToList();
        codings.RemoveAll(coding => coding is "" or "identity");
        if (codings.Count == 0 || !codings.All(DecodingStream.Knows)) return content;
        if (codings.Count > MaxCodings) throw DecodingStream.Failure($"the response has more than {MaxCodings} content codings");

        var stream = await content.ReadAsStreamAsync(token).ConfigureAwait(false);
        foreach (var coding in Enumerable.Reverse(codings)) stream = new DecodingStream(stream, coding, maxReadSize, mayBeDecoded);
        return new DecodedContent(content, stream);
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (disposing) _encoded.Dispose();
    }
}
