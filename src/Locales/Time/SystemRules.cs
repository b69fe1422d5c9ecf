namespace Jailed.Locales;

/// <summary>A zone's offsets from .NET, for every time value. .NET itself has the years from 1 to 9999.</summary>
internal sealed class SystemRules(TimeZoneInfo zone)
{
    /// <summary>A zone's file lists each change up to this year, and gives a formula for the rest.</summary>
    private const int LastListedYear = 2037;
    private const long Week = 7 * TimeValues.Day;

    private static readonly long Earliest = TimeValues.StartOf(1, 1, 3);
    private static readonly long EndOfList = TimeValues.StartOf(LastListedYear + 1, 1, 1);
    private static readonly long FarFuture = TimeValues.StartOf(2800, 1, 1);

    private bool? _endsInFormula;

    private bool EndsInFormula => _endsInFormula ??= zone.HasIanaId
        && zone.GetAdjustmentRules() is [.., { DateStart.Year: LastListedYear or LastListedYear + 1, DateEnd.Year: 9999 }];

    public int OffsetAt(long utc)
    {
        if (utc > FarFuture) utc = FarFuture - TimeValues.Cycle + (utc - FarFuture) % TimeValues.Cycle;

        // .NET is a day out when the formula's hour is not from 0 to 23, as in Cairo, Jerusalem, Nuuk and Santiago.
        if (utc >= EndOfList && EndsInFormula) utc = InListedYear(utc);
        return (int)zone.GetUtcOffset(DateTimeOffset.FromUnixTimeMilliseconds(Math.Max(utc, Earliest))).TotalMilliseconds;
    }

    /// <summary>The same moment of the latest listed year that has the same weekdays from March on.</summary>
    private static long InListedYear(long utc)
    {
        var march = TimeValues.StartOf(DateTimeOffset.FromUnixTimeMilliseconds(utc).Year, 3, 1);
        var year = LastListedYear;
        while ((march - TimeValues.StartOf(year, 3, 1)) % Week != 0) year--;
        return utc - march + TimeValues.StartOf(year, 3, 1);
    }
}
