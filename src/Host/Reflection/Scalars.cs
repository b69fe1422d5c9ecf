using System.Globalization;
using System.Numerics;

namespace Jailed.HostValues;

/// <summary>The .NET values that are primitives to a script.</summary>
internal static class Scalars
{
    public const long MaxSafeInteger = (1L << 53) - 1;
    public const string DateFormat = "yyyy-MM-dd";
    public const string TimeFormat = "HH:mm:ss.FFFFFFF";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly HashSet<Type> Others =
    [
        typeof(string), typeof(DBNull), typeof(decimal), typeof(Half), typeof(Int128), typeof(UInt128), typeof(BigInteger),
        typeof(Guid), typeof(DateOnly), typeof(TimeOnly), typeof(TimeSpan),
    ];

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool Includes(Type type) =>
        (type.IsPrimitive && type != typeof(nint) && type != typeof(nuint))
        || type.IsEnum
        || Others.Contains(type)
        || type.IsAssignableTo(typeof(Uri));

    public static bool IsDate(Type type) => type == typeof(DateTime) || type == typeof(DateTimeOffset);

    public static bool IsBytes(Type type) =>
        type == typeof(byte[])
        || type == typeof(ReadOnlyMemory<byte>)
        || type == typeof(Memory<byte>)
        || type == typeof(ArraySegment<byte>);

    /// <summary>A scalar as null, a bool, a double, a BigInteger or a string.</summary>
    public static object? ToPlain(object value) => value switch
    {
        bool or double or string or BigInteger => value,
        sbyte or byte or short or ushort or int or uint => ((IConvertible)value).ToDouble(Invariant),
        long integer => Integer(integer),
        ulong integer => Integer(integer),
        Int128 integer => Integer(integer),
        UInt128 integer => Integer(integer),
        decimal number => ToDouble(number),
        float number => ThroughText(number),
        Half number => (double)number,
        DBNull => null,
        DateOnly date => date.ToString(DateFormat, Invariant),
        TimeOnly time => time.ToString(TimeFormat, Invariant),
        Uri uri => uri.OriginalString,
        _ => Convert.ToString(value, Invariant),
    };

    /// <summary>A double where that is exact and stays so when 1 is added, and otherwise the BigInteger.</summary>
    public static object Integer(BigInteger value) => BigInteger.Abs(value) <= MaxSafeInteger ? (double)value : (object)value;

    /// <summary>The nearest double, which a cast does not always give.</summary>
    public static double ToDouble(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        var digits = ((ulong)(uint)bits[1] << 32) | (uint)bits[0];
        if (bits[2] != 0 || digits > MaxSafeInteger || value.Scale >= PowersOfTen.Length)
        {
            return ThroughText(value);
        }

        // Both operands are exact, so the one rounding is the right one.
        return (bits[3] < 0 ? -(long)digits : (long)digits) / PowersOfTen[value.Scale];
    }

    public static DateTimeOffset ToInstant(object date) => date switch
    {
        DateTime { Kind: DateTimeKind.Local } local => new DateTimeOffset(local.ToUniversalTime()),
        DateTime utc => new DateTimeOffset(utc.Ticks, TimeSpan.Zero),
        _ => (DateTimeOffset)date,
    };

    public static ReadOnlyMemory<byte> ToBytes(object bytes) => bytes switch
    {
        byte[] array => array,
        Memory<byte> memory => memory,
        ArraySegment<byte> segment => segment,
        _ => (ReadOnlyMemory<byte>)bytes,
    };

    /// <summary>The property name for a dictionary's key, or null for a key that has none.</summary>
    public static string? KeyText(object key) => key switch
    {
        string text => text,
        bool flag => flag ? "true" : "false",
        decimal number => number.ToString("0.############################", Invariant),
        DateTime or DateTimeOffset => ToInstant(key).UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", Invariant),
        _ when Includes(key.GetType()) => Convert.ToString(key is DateOnly or TimeOnly or Uri ? ToPlain(key) : key, Invariant),
        _ => null,
    };

    // 0.1f is meant as 0.1, not as 0.10000000149011612.
    private static double ThroughText<T>(T value) where T : ISpanFormattable
    {
        Span<char> text = stackalloc char[40];
        value.TryFormat(text, out var length, default, Invariant);
        return double.Parse(text[..length], Invariant);
    }
}
