using System.Buffers;
using System.IO.Compression;
using System.IO.Pipelines;

namespace Jailed.Capabilities;

/// <summary>Undoes one content coding. Its output is bounded, since the next coding may turn any amount of it into nothing.</summary>
internal sealed class DecodingStream(Stream source, string coding, int maxReadSize, bool mayBeDecoded) : Stream
{
    // Compressing what is already compressed makes it a little longer, and that must not fail a body within the limit.
    private readonly long _maxOutput = (2L * maxReadSize) + 1024;
    private readonly PipeReader _input = PipeReader.Create(source);
    private Stream? _decoder;
    private long _output;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public static bool Knows(string coding) => coding is "gzip" or "x-gzip" or "deflate" or "br";

    public static EarlyReplyException Failure(string reason) =>
        EarlyReplyException.Failed("ERR_CONTENT_ENCODING", $"fetch failed: {reason}");

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        _decoder ??= await OpenAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            var count = await _decoder.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
            _output += count;
            return _output <= _maxOutput ? count : throw TooLarge();
        }
        catch (Exception e) when (e is InvalidDataException || (e is InvalidOperationException && _decoder is BrotliStream))
        {
            throw Failure($"the body is not valid {coding}");
        }
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override int Read(byte[] buffer, int offset, int count) =>
        ReadAsync(buffer, offset, count, CancellationToken.None).GetAwaiter().GetResult();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush()
    {
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _decoder?.Dispose();
            _input.Complete();
        }

        base.Dispose(disposing);
    }

    private async Task<Stream> OpenAsync(CancellationToken token)
    {
        var start = (await _input.ReadAtLeastAsync(2, token).ConfigureAwait(false)).Buffer;
        var signature = start.Slice(0, Math.Min(start.Length, 2)).ToArray();
        _input.AdvanceTo(start.Start);
        var encoded = _input.AsStream();
        return coding switch
        {
            "br" => new BrotliStream(encoded, CompressionMode.Decompress),

            // Servers send deflate both with the zlib header that HTTP prescribes and without it.
            "deflate" when IsZlibHeader(signature) => new ZLibStream(encoded, CompressionMode.Decompress),
            "deflate" => new DeflateStream(encoded, CompressionMode.Decompress),
            _ when mayBeDecoded && signature is not [0x1F, 0x8B] => encoded,
            _ => new GZipStream(encoded, CompressionMode.Decompress),
        };
    }

    private static bool IsZlibHeader(byte[] bytes) =>
        bytes is [var method, var flags] && (method & 0x0F) == 8 && ((method << 8) | flags) % 31 == 0;

    private EarlyReplyException TooLarge() => new(CapabilityReply.OverLimit(
        nameof(JailPermissions.MaxReadSize), $"A response unpacks to more than Permissions.MaxReadSize, which is {maxReadSize} bytes."));
}
