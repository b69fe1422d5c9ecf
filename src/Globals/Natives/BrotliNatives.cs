using System.Buffers;
using System.IO.Compression;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Brotli, in steps short enough to poll between them.</summary>
internal static class BrotliNatives
{
    private const int PieceSize = 1 << 14;

    /// <summary>About what the encoder keeps outside the heap for each byte in its window.</summary>
    private const int BytesPerWindowByte = 10;

    /// <summary>Also takes the quality and the bits of the window.</summary>
    public static void Compress(Sandbox sandbox, JsValue[] given, ChargedOutput output)
    {
        ReadOnlySpan<byte> input = sandbox.BytesAt(given, 0);
        var (quality, window) = (sandbox.IntegerAt(given, 2, 0, 11), sandbox.IntegerAt(given, 3, 10, 24));
        sandbox.Reserve(Math.Min(input.Length, 1 << window) * (double)BytesPerWindowByte);

        // Left alone, the encoder gathers megabytes and then works on them for seconds. Flushing makes it finish each stride.
        var stride = quality switch { >= 10 => 1 << 13, >= 5 => 1 << 16, _ => 1 << 18 };
        var piece = new byte[PieceSize];
        using var encoder = new BrotliEncoder(quality, window);
        do
        {
            var part = input[..Math.Min(stride, input.Length)];
            input = input[part.Length..];
            for (var isDone = false; !isDone;)
            {
                var status = encoder.Compress(part, piece, out var read, out var written, isFinalBlock: input.IsEmpty);
                part = part[read..];
                isDone = Take(sandbox, status, piece.AsSpan(0, written), output);
            }

            for (var isDone = input.IsEmpty; !isDone;)
            {
                var status = encoder.Flush(piece, out var written);
                isDone = Take(sandbox, status, piece.AsSpan(0, written), output);
            }
        }
        while (!input.IsEmpty);
    }

    /// <summary>Also takes whether the input may stop short.</summary>
    public static void Decompress(Sandbox sandbox, JsValue[] given, ChargedOutput output)
    {
        ReadOnlySpan<byte> input = sandbox.BytesAt(given, 0);
        var piece = new byte[PieceSize];
        using var decoder = new BrotliDecoder();
        while (true)
        {
            var status = decoder.Decompress(input[..Math.Min(PieceSize, input.Length)], piece, out var read, out var written);
            input = input[read..];
            if (Take(sandbox, status, piece.AsSpan(0, written), output)) return;
            if (status != OperationStatus.NeedMoreData || !input.IsEmpty || written > 0) continue;
            if (TypeConverter.ToBoolean(given.At(2))) return;
            throw sandbox.CutShort();
        }
    }

    /// <summary>True when the step is done.</summary>
    private static bool Take(Sandbox sandbox, OperationStatus status, ReadOnlySpan<byte> written, ChargedOutput output)
    {
        sandbox.Poll();
        if (status == OperationStatus.InvalidData) throw sandbox.Failed("ERR__ERROR_FORMAT", "Decompression failed");
        output.Write(written);
        return status == OperationStatus.Done;
    }
}
