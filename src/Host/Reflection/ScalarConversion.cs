using System.Globalization;
using System.Numerics;

namespace Jailed.HostValues;

/// <summary>Converts the leaves of a tree. Nothing is coerced: a string is no number, and a fraction is no integer.</summary>
internal static class ScalarConversion
{
    private const int MaxNumberLength = 400;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly string[] InstantFormats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", Scalars.DateFormat];
    private static readonly string[] TimeFormats = [Scalars.TimeFormat, "HH:mm"];

    private static readonly Dictionary<Type, Func<BigInteger, object?>> Integers = new()
    {
        [typeof(sbyte)] = Narrow<sbyte>,
        [typeof(byte)] = Narrow<byte>,
        [typeof(short)] = Narrow<short>,
        [typeof(ushort)] = Narrow<ushort>,
        [typeof(int)] = Narrow<int>,
        [typeof(uint)] = Narrow<uint>,
        [typeof(long)] = Narrow<long>,
        [typeof(ulong)] = Narrow<ulong>,
        [typeof(Int128)] = Narrow<Int128>,
        [typeof(UInt128)] = Narrow<UInt128>,
        [typeof(BigInteger)] = value => value,
    };

    public static bool IsInteger(Type type) => Integers.ContainsKey(type);

    /// <summary>The value as a scalar or date type, or a <see cref="Mismatch"/>.</summary>
    public static object Convert(object tree, Type type) => tree switch
    {
        _ when tree.GetType() == type => tree,
        double number => FromNumber(number, type),
        BigInteger integer => FromInteger(integer, type),
        string text => FromText(text, type),
        DateTimeOffset instant => FromInstant(instant, type),
        _ => null,
    } ?? Mismatch.Of(tree, type, Hint(tree, type));

    /// <summary>A property name as a dictionary's key, or null.</summary>
    public static object? ToKey(string name, Type type) => type switch
    {
        _ when type == typeof(string) || type == typeof(object) => name,
        _ when type == typeof(bool) => bool.TryParse(name, out var flag) ? flag : null,
        _ when FromText(name, type) is { } key => key,
        _ when name.Length > MaxNumberLength => null,
        _ when type.IsEnum => BigInteger.TryParse(name, Invariant, out var value) ? ToEnum(value, type, mustBeNamed: false) : null,
        _ when IsInteger(type) =>
            BigInteger.TryParse(name, NumberStyles.AllowLeadingSign, Invariant, out var value) ? FromInteger(value, type) : null,
        _ when type == typeof(decimal) => decimal.TryParse(name, NumberStyles.Float, Invariant, out var value) ? value : null,
        _ => double.TryParse(name, NumberStyles.Float, Invariant, out var value) ? FromNumber(value, type) : null,
    };

    private static object? FromNumber(double number, Type type) => type switch
    {
        _ when type == typeof(double) => number,
        _ when type == typeof(int) => (int)number == number ? (int)number : null,
        _ when type == typeof(float) => float.IsFinite((float)number) == double.IsFinite(number) ? (float)number : null,
        _ when type == typeof(Half) => Half.IsFinite((Half)number) == double.IsFinite(number) ? (Half)number : null,

        // The digits that the script would print. A cast keeps only 15 of them.
        _ when type == typeof(decimal) =>
            decimal.TryParse(number.ToString(Invariant), NumberStyles.Float, Invariant, out var exact) && Scalars.ToDouble(exact) == number
                ? exact
                : null,
        _ => double.IsInteger(number) && Math.Abs(number) <= Scalars.MaxSafeInteger ? FromInteger((long)number, type) : null,
    };

    private static object? FromInteger(BigInteger integer, Type type) => type switch
    {
        _ when Integers.TryGetValue(type, out var narrow) => narrow(integer),
        { IsEnum: true } => ToEnum(integer, type, mustBeNamed: true),
        _ when type == typeof(decimal) => Narrow<decimal>(integer),
        _ when type == typeof(double) =>
            double.IsFinite((double)integer) && new BigInteger((double)integer) == integer ? (double)integer : null,
        _ when type == typeof(float) => float.IsFinite((float)integer) && new BigInteger((float)integer) == integer ? (float)integer : null,
        _ => null,
    };

    private static object? FromText(string text, Type type) => type switch
    {
        { IsEnum: true } => text.TrimStart() is [not ('+' or '-' or (>= '0' and <= '9')), ..]
            && (!text.Contains(',') || type.IsDefined(typeof(FlagsAttribute), inherit: false))
            && (Enum.TryParse(type, text, out var value) || Enum.TryParse(type, text, ignoreCase: true, out value)) ? value : null,
        _ when type == typeof(char) => text.Length == 1 ? text[0] : null,
        _ when type == typeof(Guid) => Guid.TryParse(text, out var guid) ? guid : null,
        _ when type == typeof(Uri) => Uri.TryCreate(text, UriKind.RelativeOrAbsolute, out var uri) ? uri : null,
        _ when type == typeof(DateOnly) => DateOnly.TryParseExact(text, Scalars.DateFormat, Invariant, default, out var date) ? date : null,
        _ when type == typeof(TimeOnly) => TimeOnly.TryParseExact(text, TimeFormats, Invariant, default, out var time) ? time : null,

        // Without a colon, "5" would be five days.
        _ when type == typeof(TimeSpan) => text.Contains(':') && TimeSpan.TryParseExact(text, "c", Invariant, out var span) ? span : null,
        _ when Scalars.IsDate(type) =>
            DateTimeOffset.TryParseExact(text, InstantFormats, Invariant, DateTimeStyles.AssumeUniversal, out var instant)
                ? FromInstant(instant, type)
                : null,
        _ => null,
    };

    private static object? FromInstant(DateTimeOffset instant, Type type) => type switch
    {
        _ when type == typeof(DateTimeOffset) => instant,
        _ when type == typeof(DateTime) => (object)instant.UtcDateTime,
        _ when type == typeof(DateOnly) && instant.UtcDateTime.TimeOfDay == TimeSpan.Zero => DateOnly.FromDateTime(instant.UtcDateTime),
        _ => null,
    };

    // A value without a name prints as its number.
    private static object? ToEnum(BigInteger integer, Type type, bool mustBeNamed) =>
        FromInteger(integer, Enum.GetUnderlyingType(type)) is { } number && Enum.ToObject(type, number) is var value
        && (!mustBeNamed
            || value.ToString() != integer.ToString(Invariant)
            || (integer.IsZero && type.IsDefined(typeof(FlagsAttribute), inherit: false)))
            ? value
            : null;

    private static object? Narrow<T>(BigInteger value) where T : INumberBase<T>, IMinMaxValue<T> =>
        value >= BigInteger.CreateChecked(T.MinValue) && value <= BigInteger.CreateChecked(T.MaxValue) ? T.CreateChecked(value) : null;

    private static string? Hint(object tree, Type type) => tree switch
    {
        _ when type.IsEnum => "the names are " + string.Join(", ", Enum.GetNames(type).Take(20)),
        double number when IsInteger(type) && !double.IsInteger(number) => "it is not a whole number",
        double number when IsInteger(type) && Math.Abs(number) > Scalars.MaxSafeInteger =>
            "a number this large may have lost digits, so use a BigInt",
        double or BigInteger when IsInteger(type) => "it is out of range",
        _ => null,
    };
}
