using Jailed.Locales;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>The options on digits and rounding, which number formats and plural rules share.</summary>
internal static class DigitOptions
{
    private const int MostDecimals = 100;
    private const int MostDigits = 21;

    private static readonly int[] Increments = [1, 2, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 2500, 5000];

    public static string ReadNotation(OptionReader options) =>
        options.Choice("notation", "standard", "scientific", "engineering", "compact") ?? "standard";

    public static string? ReadCompactDisplay(OptionReader options, string notation) =>
        (options.Choice("compactDisplay", "short", "long") ?? "short") is var display && notation == "compact" ? display : null;

    public static Rounding Read(OptionReader options, DigitCount usualDecimals, string notation)
    {
        var integerDigits = options.Integer("minimumIntegerDigits", 1, MostDigits) ?? 1;
        var decimals = (options.Value("minimumFractionDigits"), options.Value("maximumFractionDigits"));
        var significant = (options.Value("minimumSignificantDigits"), options.Value("maximumSignificantDigits"));
        var rounding = new Rounding
        {
            IntegerDigits = integerDigits,
            Increment = ReadIncrement(options),
            Mode = options.Choice(
                "roundingMode", "ceil", "floor", "expand", "trunc", "halfCeil", "halfFloor", "halfExpand", "halfTrunc", "halfEven")
                ?? "halfExpand",
            Priority = options.Choice("roundingPriority", "auto", "morePrecision", "lessPrecision") ?? "auto",
            TrailingZeros = options.Choice("trailingZeroDisplay", "auto", "stripIfInteger") ?? "auto",
        };
        if (rounding.Increment > 1) usualDecimals = usualDecimals with { Most = usualDecimals.Least };
        rounding = (rounding.Priority, significant, decimals) switch
        {
            (not "auto", _, _) =>
                rounding with { Significant = Significant(options, significant), Fraction = Decimals(options, decimals, usualDecimals) },
            (_, not (null, null), _) => rounding with { Significant = Significant(options, significant), Fraction = null },
            (_, _, (null, null)) when notation == "compact" =>
                rounding with { Significant = new(1, 2), Fraction = new(0, 0), Priority = "morePrecision" },
            _ => rounding with { Fraction = Decimals(options, decimals, usualDecimals) },
        };
        if (rounding.Increment > 1) CheckIncrement(options.Sandbox, rounding);
        return rounding;
    }

    public static (string, object?)[] Counts(Rounding rounding) =>
    [
        ("minimumIntegerDigits", rounding.IntegerDigits),
        ("minimumFractionDigits", rounding.Fraction?.Least),
        ("maximumFractionDigits", rounding.Fraction?.Most),
        ("minimumSignificantDigits", rounding.Significant?.Least),
        ("maximumSignificantDigits", rounding.Significant?.Most),
    ];

    public static (string, object?)[] Rules(Rounding rounding) =>
    [
        ("roundingIncrement", rounding.Increment),
        ("roundingMode", rounding.Mode),
        ("roundingPriority", rounding.Priority),
        ("trailingZeroDisplay", rounding.TrailingZeros),
    ];

    private static int ReadIncrement(OptionReader options)
    {
        var increment = options.Integer("roundingIncrement", 1, Increments[^1]) ?? 1;
        return Increments.Contains(increment)
            ? increment
            : throw options.Sandbox.RangeError($"roundingIncrement value is out of range. It may be {string.Join(", ", Increments)}.");
    }

    private static void CheckIncrement(Sandbox sandbox, Rounding rounding)
    {
        if (rounding.Significant is not null) throw sandbox.TypeError("roundingIncrement cannot be used with significant digits");
        if (rounding.Fraction is var (least, most) && least != most)
        {
            throw sandbox.RangeError("With roundingIncrement, minimumFractionDigits and maximumFractionDigits must be equal");
        }
    }

    private static DigitCount Significant(OptionReader options, (JsValue? Least, JsValue? Most) given)
    {
        var least = options.Integer("minimumSignificantDigits", given.Least, 1, MostDigits) ?? 1;
        return new(least, options.Integer("maximumSignificantDigits", given.Most, least, MostDigits) ?? MostDigits);
    }

    private static DigitCount Decimals(OptionReader options, (JsValue? Least, JsValue? Most) given, DigitCount usual)
    {
        var least = options.Integer("minimumFractionDigits", given.Least, 0, MostDecimals);
        var most = options.Integer("maximumFractionDigits", given.Most, least ?? 0, MostDecimals);
        return new(least ?? Math.Min(usual.Least, most ?? MostDecimals), most ?? Math.Max(usual.Most, least ?? 0));
    }
}
