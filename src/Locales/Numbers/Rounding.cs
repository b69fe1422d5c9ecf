using System.Globalization;

namespace Jailed.Locales;

internal readonly record struct DigitCount(int Least, int Most);

/// <summary>The options on digits, as the standard resolves them. At least one of the two counts is set.</summary>
internal sealed record Rounding
{
    public int IntegerDigits { get; init; } = 1;
    public DigitCount? Fraction { get; init; } = new(0, 3);
    public DigitCount? Significant { get; init; }
    public int Increment { get; init; } = 1;
    public string Mode { get; init; } = "halfExpand";
    public string Priority { get; init; } = "auto";
    public string TrailingZeros { get; init; } = "auto";

    /// <summary>In the language of ICU's number skeletons.</summary>
    public string ToSkeleton()
    {
        var mode = Mode switch
        {
            "ceil" => "ceiling",
            "floor" => "floor",
            "expand" => "up",
            "trunc" => "down",
            "halfCeil" => "half-ceiling",
            "halfFloor" => "half-floor",
            "halfTrunc" => "half-down",
            "halfEven" => "half-even",
            _ => "half-up",
        };
        var zeros = TrailingZeros == "auto" ? "" : "/w";
        return $"{Precision()}{zeros} rounding-mode-{mode} integer-width/*{new string('0', IntegerDigits)}";
    }

    private static string Places(DigitCount count, char required) => new string(required, count.Least).PadRight(count.Most, '#');

    private string Precision()
    {
        if (Fraction is not { } fraction) return Places(Significant!.Value, '@');
        if (Increment > 1)
        {
            var digits = Increment.ToString(CultureInfo.InvariantCulture).PadLeft(fraction.Most + 1, '0');
            return "precision-increment/" + digits.Insert(digits.Length - fraction.Most, ".").TrimEnd('.');
        }

        var decimals = "." + Places(fraction, '0');
        if (Significant is not { } significant) return decimals;

        // This is the default of compact numbers, and ICU before 69 knows it only in this spelling.
        if (Priority == "morePrecision" && (fraction, significant) is ((0, 0), (1, 2))) return "./@@*";
        return $"{decimals}/{Places(significant, '@')}{(Priority == "morePrecision" ? 'r' : 's')}";
    }
}
