using System.Globalization;

namespace Jailed.Locales;

/// <summary>Arithmetic on JavaScript's time values, which are milliseconds from the start of 1970.</summary>
internal static class TimeValues
{
    public const int Minute = 60_000;
    public const int Hour = 60 * Minute;
    public const long Day = 24L * Hour;

    /// <summary>A date is at most this far from 1970, either way.</summary>
    public const long Limit = 100_000_000 * Day;

    /// <summary>After 400 years the calendar repeats, weekdays included.</summary>
    public const long Cycle = 146_097 * Day;

    /// <summary>Midnight, for any year. A day past the month's end runs into the next month.</summary>
    public static long StartOf(int year, int month, int day)
    {
        var cycles = Math.DivRem(year - 2000, 400, out var rest);
        var days = new DateOnly(2000 + rest, month, 1).DayNumber - new DateOnly(1970, 1, 1).DayNumber + day - 1;
        return cycles * Cycle + days * Day;
    }

    /// <summary>Such as +05:30. Seconds are dropped.</summary>
    public static string OffsetText(int offset, string separator = ":")
    {
        var (hours, minutes) = Math.DivRem(Math.Abs(offset) / Minute, 60);
        return string.Create(CultureInfo.InvariantCulture, $"{(offset < 0 ? '-' : '+')}{hours:00}{separator}{minutes:00}");
    }
}
