namespace Jailed.Locales;

/// <summary>What a date's text has said so far, and the time value that this comes to.</summary>
internal sealed class DateFields
{
    /// <summary>The year, month and day, in the order in which they were written.</summary>
    private readonly List<int> _date = [];

    /// <summary>The hour, minute, second and millisecond.</summary>
    private readonly List<int> _time = [];

    public bool HasDate => _date.Count > 0;

    public bool HasTime => _time.Count > 0;

    /// <summary>The year is first whatever its value, and is not an abbreviation.</summary>
    public bool IsIso { get; set; }

    public int? NamedMonth { get; set; }

    public bool? IsAfternoon { get; set; }

    /// <summary>Null for local time. The minutes are null while they are still to come.</summary>
    public (int Sign, int Hours, int? Minutes)? Offset { get; set; }

    public bool AddToDate(int number) => Add(_date, number, room: 3);

    public bool AddToTime(int number) => Add(_time, number, room: 4);

    /// <summary>Whether a time has begun, and the number fits its next place.</summary>
    public bool ContinuesTime(int number) => _time.Count switch { 1 or 2 => number < 60, 3 => number < 1000, _ => false };

    /// <summary>Adds the time's last number, if there is room for it.</summary>
    public void EndTime(int number)
    {
        AddToTime(number);
        while (_time.Count < 4) _time.Add(0);
    }

    /// <summary>Null for an invalid date.</summary>
    public long? ToTimeValue(Func<long, long> toUtc)
    {
        if (StartOfDay() + TimeOfDay() is not { } local || Math.Abs(local) > TimeValues.Limit + 10 * TimeValues.Day) return null;
        var offset = Offset is var (sign, hours, minutes) ? sign * (60L * hours + (minutes ?? 0)) * TimeValues.Minute : (long?)null;
        if (Math.Abs(offset ?? 0) / 1000 > int.MaxValue) return null;
        var utc = local - offset ?? toUtc(local);
        return Math.Abs(utc) <= TimeValues.Limit ? utc : null;
    }

    private static bool Add(List<int> numbers, int number, int room)
    {
        if (numbers.Count == room) return false;
        numbers.Add(number);
        return true;
    }

    private static bool IsDay(int number) => number is >= 1 and <= 31;

    private long? StartOfDay()
    {
        if (!HasDate) return null;

        // What is missing is 1, which is why a date with no year is in 2001.
        var (first, second, third) = (_date[0], _date.Count > 1 ? _date[1] : 1, _date.Count > 2 ? _date[2] : 1);
        var (year, month, day) = (NamedMonth, IsYearFirst: IsIso || !IsDay(first)) switch
        {
            (null, true) => (first, second, third),
            (null, false) => (third, first, second),
            ({ } named, true) => (first, named, second),
            ({ } named, false) => (second, named, first),
        };
        if (!IsIso && year is >= 0 and < 100) year += year < 50 ? 2000 : 1900;
        return Math.Abs(year) <= 1_000_000 && month is >= 1 and <= 12 && IsDay(day) ? TimeValues.StartOf(year, month, day) : null;
    }

    private long? TimeOfDay()
    {
        EndTime(0);
        var (hour, minute, second, millisecond) = (_time[0], _time[1], _time[2], _time[3]);
        if (hour > (IsAfternoon is null ? 24 : 12) || minute > 59 || second > 59 || millisecond > 999) return null;
        if (IsAfternoon is { } isAfternoon) hour = hour % 12 + (isAfternoon ? 12 : 0);
        var time = hour * TimeValues.Hour + minute * TimeValues.Minute + second * 1000 + millisecond;
        return time <= TimeValues.Day ? time : null;
    }
}
