using System.Numerics;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>The values that have no parts, and are the same in both directions.</summary>
internal static class Leaves
{
    private static readonly object True = true;
    private static readonly object False = false;

    public static bool Includes(object? value) =>
        value is null or Undefined or bool or double or string or BigInteger or DateTimeOffset or byte[];

    public static void Write(MessageWriter writer, object? leaf) => _ = leaf switch
    {
        null => writer.Tag(ValueTag.Null),
        Undefined => writer.Tag(ValueTag.Undefined),
        bool flag => writer.Tag(flag ? ValueTag.True : ValueTag.False),
        double number => writer.Tag(ValueTag.Number).Double(number),
        string text => writer.Tag(ValueTag.Text).Text(text),
        BigInteger integer => writer.Tag(ValueTag.BigInt).Bytes(integer.ToByteArray()),
        DateTimeOffset instant => writer.Tag(ValueTag.Date).Long(instant.UtcTicks),
        _ => writer.Tag(ValueTag.Bytes).Bytes((byte[])leaf),
    };

    public static object? Read(Message message, ValueTag tag) => tag switch
    {
        ValueTag.Null => null,
        ValueTag.Undefined => Undefined.Value,
        ValueTag.False => False,
        ValueTag.True => True,
        ValueTag.Number => message.ReadDouble(),
        ValueTag.Text => message.ReadText(),
        ValueTag.BigInt when message.ReadBytes() is { Length: < 1 << 27 } digits => new BigInteger(digits),
        ValueTag.Date when message.ReadLong() is >= 0 and var ticks && ticks <= DateTimeOffset.MaxValue.UtcTicks =>
            new DateTimeOffset(ticks, TimeSpan.Zero),
        ValueTag.Bytes => message.ReadBytes().ToArray(),
        _ => throw new InvalidDataException("a value is of no known kind, or out of range"),
    };
}
