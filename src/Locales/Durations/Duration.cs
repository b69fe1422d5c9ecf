using System.Globalization;
using System.Numerics;

namespace Jailed.Locales;

/// <summary>A whole count of each unit, from years to nanoseconds.</summary>
internal sealed class Duration(double[] counts)
{
    public const int Days = 3;
    public const int Hours = 4;
    public const int Minutes = 5;
    public const int Seconds = 6;

    public static readonly string[] Units =
        ["years", "months", "weeks", "days", "hours", "minutes", "seconds", "milliseconds", "microseconds", "nanoseconds"];

    /// <summary>Of each unit from days on.</summary>
    private static readonly long[] Nanoseconds = [86_400_000_000_000, 3_600_000_000_000, 60_000_000_000, 1_000_000_000, 1_000_000, 1000, 1];

    public bool IsNegative => Array.Exists(counts, count => count < 0);

    /// <summary>Why the standard refuses it, or null.</summary>
    public string? Problem => IsNegative && Array.Exists(counts, count => count > 0) ? "Its counts must all have the same sign."
        : Array.Exists(counts[..Days], count => Math.Abs(count) >= 1L << 32) ? "Its years, months and weeks must each be below 2^32."
        : NanosecondsFrom(Days) >= (BigInteger.One << 53) * 1_000_000_000 ? "Its days and time must come to less than 2^53 seconds."
        : null;

    public bool IsZero(int unit, bool withFraction) => withFraction ? NanosecondsFrom(unit).IsZero : counts[unit] == 0;

    /// <summary>The count of a unit, with the duration's sign even if it is zero. The smaller units may be its fraction.</summary>
    public Numeral CountOf(int unit, bool withFraction)
    {
        var sign = IsNegative ? -1 : 1;
        if (!withFraction || IsZero(unit, withFraction)) return new(Math.CopySign(counts[unit], sign));
        var decimals = 3 * (Units.Length - 1 - unit);
        return new(sign, string.Create(CultureInfo.InvariantCulture, $"{sign * NanosecondsFrom(unit)}E-{decimals}"));
    }

    private BigInteger NanosecondsFrom(int largest)
    {
        var sum = BigInteger.Zero;
        for (var unit = largest; unit < counts.Length; unit++) sum += new BigInteger(Math.Abs(counts[unit])) * Nanoseconds[unit - Days];
        return sum;
    }
}
