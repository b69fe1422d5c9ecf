using System.Globalization;

namespace Jailed.Locales;

/// <summary>A number to format. It has <paramref name="Exact"/> digits where a double could lose some.</summary>
internal readonly record struct Numeral(double Value, string? Exact = null)
{
    /// <summary>.NET's NaN has its sign bit set, and ICU would show that.</summary>
    public double Value { get; } = double.IsNaN(Value) ? Math.CopySign(Value, 1) : Value;

    public string Digits => Exact ?? Value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The type of a part that ICU marked in this number's text.</summary>
    public string TypeOf(Mark mark, bool hasUnit = false) => mark.Field switch
    {
        0 when Exact is null && double.IsNaN(Value) => "nan",
        0 when Exact is null && double.IsInfinity(Value) => "infinity",
        0 => "integer",
        1 => "fraction",
        2 => "decimal",
        3 => "exponentSeparator",
        4 => "exponentMinusSign",
        5 => "exponentInteger",
        6 => "group",
        7 => "currency",
        8 => hasUnit ? "unit" : "percentSign",
        10 => double.IsNegative(Value) ? "minusSign" : "plusSign",
        11 => "unit",
        12 => "compact",
        13 => "approximatelySign",
        _ => Part.Literal,
    };
}
