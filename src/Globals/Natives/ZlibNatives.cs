using System.Buffers.Binary;
using System.IO.Compression;
using Jailed.Engines;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// The framework's compression, of a whole input at once. Each function takes the input and the most bytes to give. Deflate's
/// framing is gzip, zlib or raw.
/// </summary>
internal static class ZlibNatives
{
    private const int Stride = 1 << 13;

    public static NativeModule Create(Sandbox sandbox) => new(sandbox)
    {
        { "deflate", given => Collect(sandbox, given, Deflate) },
        { "inflate", given => Collect(sandbox, given, Inflate) },
        { "brotliCompress", given => Collect(sandbox, given, BrotliNatives.Compress) },
        { "brotliDecompress", given => Collect(sandbox, given, BrotliNatives.Decompress) },
        { "crc32", given => Crc32.Add(sandbox, (uint)sandbox.IntegerAt(given, 1, int.MinValue), sandbox.BytesAt(given, 0)) },
    };

    private static JsValue Collect(Sandbox sandbox, JsValue[] given, Action<Sandbox, JsValue[], ChargedOutput> write)
    {
        using var output = new ChargedOutput(sandbox, sandbox.IntegerAt(given, 1));
        write(sandbox, given, output);
        return output.ToBytes();
    }

    /// <summary>Also takes the framing, the level and the strategy.</summary>
    private static void Deflate(Sandbox sandbox, JsValue[] given, ChargedOutput output)
    {
        var input = sandbox.BytesAt(given, 0);
        var (framing, level) = (sandbox.TextAt(given, 2), sandbox.IntegerAt(given, 3, -1, 9));
        var strategy = (ZLibCompressionStrategy)sandbox.IntegerAt(given, 4, 0, (int)ZLibCompressionStrategy.Fixed);
        var options = new ZLibCompressionOptions { CompressionLevel = level, CompressionStrategy = strategy };
        if (framing == "gzip") output.Write([0x1F, 0x8B, 8, 0, 0, 0, 0, 0, level switch { 9 => 2, 0 or 1 => 4, _ => 0 }, 3]);

        // For no input the framework writes nothing at all.
        if (input.IsEmpty) output.Write(framing == "zlib" ? [0x78, 0x9C, 3, 0, 0, 0, 0, 1] : [3, 0]);
        else Compress(sandbox, input, output, sink => framing == "zlib" ? new ZLibStream(sink, options) : new DeflateStream(sink, options));
        if (framing != "gzip") return;
        Span<byte> trailer = stackalloc byte[8];
        BinaryPrimitives.WriteUInt32LittleEndian(trailer, Crc32.Add(sandbox, 0, input));
        BinaryPrimitives.WriteInt32LittleEndian(trailer[4..], input.Length);
        output.Write(trailer);
    }

    private static void Compress(Sandbox sandbox, ReadOnlySpan<byte> input, ChargedOutput output, Func<Stream, Stream> open)
    {
        var written = new MemoryStream();
        using (var compressor = open(written))
        {
            for (; !input.IsEmpty; input = input[Math.Min(Stride, input.Length)..])
            {
                sandbox.Poll();
                compressor.Write(input[..Math.Min(Stride, input.Length)]);
                output.Write(written.GetBuffer().AsSpan(0, (int)written.Length));
                written.SetLength(0);
            }
        }

        output.Write(written.ToArray());
    }

    /// <summary>Also takes the framing, and whether the input may stop short.</summary>
    private static void Inflate(Sandbox sandbox, JsValue[] given, ChargedOutput output)
    {
        var inflater = new Inflater(sandbox, sandbox.MemoryAt(given, 0), output);
        var isWhole = sandbox.TextAt(given, 2) switch
        {
            "gzip" => inflater.ReadGzip(),
            "zlib" => inflater.ReadZlib(),
            _ => inflater.ReadRaw(),
        };
        if (!isWhole && !TypeConverter.ToBoolean(given.At(3))) throw sandbox.CutShort();
    }

    public static JavaScriptException CutShort(this Sandbox sandbox) => sandbox.Failed("Z_BUF_ERROR", "unexpected end of file");

    private static ReadOnlyMemory<byte> MemoryAt(this Sandbox sandbox, JsValue[] given, int index) =>
        sandbox.BytesAt(given, index).Length is > 0 and var length && ByteWindow.Of(given[index]) is { } window
            ? window.Buffer.Data.AsMemory((int)window.Offset, length)
            : default;
}
