using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Jailed.Workers;

/// <summary>
/// A message that has arrived, read from front to back. Whatever is wrong with it is an <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class Message
{
    public const int ProtocolVersion = 3;

    /// <summary>The kind, the id and the parent. They follow the four bytes of the length.</summary>
    public const int HeaderSize = 9;

    private readonly byte[] _bytes;
    private int _position;

    public Message(byte[] bytes) => (_bytes, Kind, Id, Parent) = (bytes, (MessageKind)Header(bytes)[0], IntAt(bytes, 1), IntAt(bytes, 5));

    public MessageKind Kind { get; }

    /// <summary>A request's number, which its reply repeats. Otherwise 0.</summary>
    public int Id { get; }

    /// <summary>For a request: the receiver's own request that the sender was serving, or 0.</summary>
    public int Parent { get; }

    public int Size => _bytes.Length;

    private int Left => _bytes.Length - HeaderSize - _position;

    /// <summary>Null at the stream's end. The limit is asked for once the length has arrived.</summary>
    public static Message? Receive(Stream stream, Func<int> maxSize)
    {
        Span<byte> prefix = stackalloc byte[sizeof(int)];
        if (stream.ReadAtLeast(prefix, prefix.Length, throwOnEndOfStream: false) < prefix.Length) return null;
        var size = BinaryPrimitives.ReadInt32LittleEndian(prefix);
        Require(size >= HeaderSize && size <= maxSize(), "a message's length is out of range");
        var bytes = new byte[size];
        return stream.ReadAtLeast(bytes, size, throwOnEndOfStream: false) < size ? null : new(bytes);
    }

    public static void Require([DoesNotReturnIf(false)] bool holds, string fault)
    {
        if (!holds) throw new InvalidDataException(fault);
    }

    public byte ReadByte() => Take(1)[0];

    public bool ReadBool() => ReadByte() != 0;

    public int ReadInt() => BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)));

    public long ReadLong() => BinaryPrimitives.ReadInt64LittleEndian(Take(sizeof(long)));

    public double ReadDouble() => BitConverter.Int64BitsToDouble(ReadLong());

    /// <summary>The number of things that follow. It cannot promise more than the message has room for.</summary>
    public int ReadCount(int leastItemSize = 1)
    {
        var count = ReadInt();
        Require(count >= 0 && count <= Left / leastItemSize, "a count is larger than its message");
        return count;
    }

    public ReadOnlySpan<byte> ReadBytes() => Take(ReadCount());

    public string ReadText() => new(MemoryMarshal.Cast<byte, char>(Take(ReadCount(sizeof(char)) * sizeof(char))));

    public string? ReadOptionalText() => ReadBool() ? ReadText() : null;

    public string[] ReadTexts(int most = int.MaxValue)
    {
        var count = ReadCount(sizeof(int));
        Require(count <= most, "a list of texts is too long");
        var texts = new string[count];
        for (var i = 0; i < texts.Length; i++) texts[i] = ReadText();
        return texts;
    }

    private static byte[] Header(byte[] bytes) =>
        bytes.Length >= HeaderSize ? bytes : throw new InvalidDataException("a message has no header");

    private static int IntAt(byte[] bytes, int offset) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(offset));

    private ReadOnlySpan<byte> Take(int count)
    {
        Require(count <= Left, "a message ends too soon");
        _position += count;
        return _bytes.AsSpan(HeaderSize + _position - count, count);
    }
}
