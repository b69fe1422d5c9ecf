using System.Buffers.Binary;
using System.IO.Compression;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Inflates one input. Each way to read it returns false if it stops short, and throws if it is corrupt.</summary>
internal sealed class Inflater(Sandbox sandbox, ReadOnlyMemory<byte> input, ChargedOutput output)
{
    private const int HeaderSize = 10;
    private const int TrailerSize = 8;
    private const int DeflateMethod = 8;
    private readonly byte[] _piece = new byte[1 << 14];
    private ReadOnlyMemory<byte> _rest = input;
    private uint _checksum;
    private uint _length;

    [Flags]
    private enum GzipFields
    {
        Checksum = 2,
        Extra = 4,
        Name = 8,
        Comment = 16,
        Unknown = 0xE0,
    }

    public bool ReadRaw() => !Run(_rest.Length, OpenRaw, output.Write).RanOut;

    public bool ReadZlib()
    {
        if (_rest.Span is not [var method, var flags, ..]) return false;
        if ((method * 256 + flags) % 31 != 0) throw Corrupt("incorrect header check");
        if ((method & 15) != DeflateMethod) throw Corrupt("unknown compression method");
        if ((flags & 32) != 0) throw sandbox.Failed("Z_NEED_DICT", "Missing dictionary");
        return !Run(_rest.Length, source => new ZLibStream(source, CompressionMode.Decompress), output.Write).RanOut;
    }

    /// <summary>Members follow each other until the end, or until padding with zeros.</summary>
    public bool ReadGzip()
    {
        do
        {
            if (!SkipHeader() || !ReadMember()) return false;
        }
        while (_rest.Span is [not 0, ..]);
        return true;
    }

    private static Stream OpenRaw(Stream source) => new DeflateStream(source, CompressionMode.Decompress);

    private bool SkipHeader()
    {
        var header = _rest.Span;
        if (header is [_, _, ..] and not [0x1F, 0x8B, ..]) throw Corrupt("incorrect header check");
        if (header is not [_, _, var method, var flags, ..]) return false;
        var fields = (GzipFields)flags;
        if (method != DeflateMethod) throw Corrupt("unknown compression method");
        if ((fields & GzipFields.Unknown) != 0) throw Corrupt("unknown header flags set");
        if (!Skip(HeaderSize)) return false;
        if (fields.HasFlag(GzipFields.Extra) && !(_rest.Span is [var low, var high, ..] && Skip(2 + low + high * 256))) return false;
        if (fields.HasFlag(GzipFields.Name) && !SkipText()) return false;
        if (fields.HasFlag(GzipFields.Comment) && !SkipText()) return false;
        if (!fields.HasFlag(GzipFields.Checksum)) return true;
        if (!BinaryPrimitives.TryReadUInt16LittleEndian(_rest.Span, out var stated)) return false;
        return stated == (ushort)Crc32.Add(sandbox, 0, header[..^_rest.Length]) ? Skip(2) : throw Corrupt("header crc mismatch");
    }

    private bool ReadMember()
    {
        // The end is known only if its byte was read alone. The last member's is, and any other is inflated again to find it.
        (_checksum, _length) = (0, 0);
        var source = Run(_rest.Length - TrailerSize - 1, OpenRaw, AddToMember);
        if (source.RanOut) return false;
        if (source.Given - source.LastStart > 1) source = Run(source.LastStart, OpenRaw, static _ => { });
        return Skip(source.Given) && Expect(_checksum, "incorrect data check") && Expect(_length, "incorrect length check");
    }

    private void AddToMember(ReadOnlySpan<byte> bytes)
    {
        output.Write(bytes);
        _checksum = Crc32.Add(sandbox, _checksum, bytes);
        _length += (uint)bytes.Length;
    }

    private InflaterInput Run(int slowFrom, Func<Stream, Stream> open, Action<ReadOnlySpan<byte>> take)
    {
        var source = new InflaterInput(sandbox, _rest, slowFrom);
        using var stream = open(source);
        try
        {
            for (int count; (count = stream.Read(_piece)) > 0; sandbox.Poll()) take(_piece.AsSpan(0, count));
        }
        catch (InvalidDataException)
        {
            // A host can set the framework to throw for input that stops short.
            if (!source.RanOut) throw Corrupt("invalid compressed data");
        }

        return source;
    }

    private bool Expect(uint value, string otherwise) =>
        BinaryPrimitives.TryReadUInt32LittleEndian(_rest.Span, out var stated) && (stated == value ? Skip(4) : throw Corrupt(otherwise));

    private bool SkipText() => _rest.Span.IndexOf((byte)0) is >= 0 and var length && Skip(length + 1);

    private bool Skip(int count)
    {
        if (count > _rest.Length) return false;
        _rest = _rest[count..];
        return true;
    }

    private JavaScriptException Corrupt(string message) => sandbox.Failed("Z_DATA_ERROR", message);
}
