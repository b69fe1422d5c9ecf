using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Jailed.Workers;

/// <summary>Builds one message. Text goes as UTF-16, since a script's strings need not be well formed.</summary>
internal sealed class MessageWriter(MessageKind kind)
{
    private const int BodyStart = sizeof(int) + Message.HeaderSize;

    private byte[] _bytes = new byte[128];

    public int Size { get; private set; } = BodyStart;

    public MessageWriter Byte(byte value)
    {
        Extend(1)[0] = value;
        return this;
    }

    public MessageWriter Bool(bool value) => Byte(value ? (byte)1 : (byte)0);

    public MessageWriter Tag(ValueTag tag) => Byte((byte)tag);

    public MessageWriter Int(int value)
    {
        BinaryPrimitives.WriteInt32LittleEndian(Extend(sizeof(int)), value);
        return this;
    }

    public MessageWriter Long(long value)
    {
        BinaryPrimitives.WriteInt64LittleEndian(Extend(sizeof(long)), value);
        return this;
    }

    public MessageWriter Double(double value) => Long(BitConverter.DoubleToInt64Bits(value));

    public MessageWriter Bytes(ReadOnlySpan<byte> bytes) => Int(bytes.Length).Append(bytes);

    public MessageWriter Text(string text) => Int(text.Length).Append(MemoryMarshal.AsBytes(text.AsSpan()));

    public MessageWriter OptionalText(string? text) => text is null ? Bool(false) : Bool(true).Text(text);

    public MessageWriter Texts(IReadOnlyCollection<string> texts)
    {
        Int(texts.Count);
        foreach (var text in texts) Text(text);
        return this;
    }

    /// <summary>Adds the body of another message.</summary>
    public MessageWriter Append(MessageWriter part) => Append(part._bytes.AsSpan(BodyStart..part.Size));

    /// <summary>Sends it in one write.</summary>
    public void SendTo(Stream stream, int id = 0, int parent = 0)
    {
        BinaryPrimitives.WriteInt32LittleEndian(_bytes, Size - sizeof(int));
        _bytes[4] = (byte)kind;
        BinaryPrimitives.WriteInt32LittleEndian(_bytes.AsSpan(5), id);
        BinaryPrimitives.WriteInt32LittleEndian(_bytes.AsSpan(9), parent);
        stream.Write(_bytes, 0, Size);
        stream.Flush();
    }

    private MessageWriter Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Extend(bytes.Length));
        return this;
    }

    private Span<byte> Extend(int count)
    {
        var size = checked(Size + count);
        if (size > _bytes.Length) Array.Resize(ref _bytes, (int)Math.Clamp(2L * _bytes.Length, size, Math.Max(size, Array.MaxLength)));
        Size = size;
        return _bytes.AsSpan(size - count, count);
    }
}
