using static Jailed.Locales.Icu;
using static Jailed.Locales.IcuText;

namespace Jailed.Locales;

/// <summary>ICU's formatter for dates and their ranges. It is given the zone with each date, so one serves them all.</summary>
internal sealed unsafe class DateFormatter
{
    private const int ByPattern = -2;

    private readonly NativeHandles _handles;
    private readonly string _localeId;
    private readonly bool _showsZone;
    private readonly nint _formatter;
    private readonly IcuCalendar _calendar;
    private (nint Formatter, nint Result, IcuCalendar End)? _range;

    public DateFormatter(NativeHandles handles, string localeId, string pattern)
    {
        (_handles, _localeId, Pattern) = (handles, localeId, pattern);
        _showsZone = DatePattern.Fields(pattern).Any(field => field[0] is 'z' or 'O' or 'v');
        _formatter = handles.Open(
            (ref status) => udat_open(ByPattern, ByPattern, localeId, ref Start(IcuCalendar.Utc), -1, ref Start(pattern), -1, ref status),
            udat_close);

        // ICU's ISO calendar is Julian before 1582, and that cannot be changed.
        _calendar = new(handles, localeId.Replace("=iso8601", "=gregorian", StringComparison.Ordinal));
        udat_setCalendar(_formatter, _calendar.Handle);
    }

    public string Pattern { get; }

    public string Format(long utc, Zone zone) => Format(utc, zone, positions: 0);

    public List<Part> FormatToParts(long utc, Zone zone) => Mark(utc, zone).Cut(MarkCategory.Date, TypeOf);

    public List<Part> FormatRangeToParts(long start, long end, Zone zone)
    {
        var (formatter, result, endCalendar) = _range ??= OpenRange();

        // ICU needs both ends in one zone.
        var shown = _showsZone ? zone.ShownAt(start) : null;
        if (shown is not null && shown != zone.ShownAt(end)) shown = IcuZone.Fixed(zone.OffsetAt(start));
        Set(_calendar, start, zone, shown);
        Set(endCalendar, end, zone, shown);
        Status status = default;
        udtitvfmt_formatCalendarToResult(formatter, _calendar.Handle, endCalendar.Handle, result, ref status);
        var range = FormattedText.Of(udtitvfmt_resultAsValue(result, ref status), ref status);
        var text = range.IsRange ? range with { Text = WithPlainSpaces(range.Text) } : Mark(start, zone);
        return text.Cut(MarkCategory.Date, TypeOf, hasSources: true);
    }

    /// <summary>Since ICU 72 a narrow space stands before AM. Node takes it out again, because programs match on that text.</summary>
    private static string WithPlainSpaces(string text) => text.Replace('\u202F', ' ');

    private static void Set(IcuCalendar calendar, long utc, Zone zone, IcuZone? shown) =>
        calendar.Set(shown?.Id ?? IcuCalendar.Utc, shown is null ? utc + zone.OffsetAt(utc) : utc);

    /// <summary>By <c>UDateFormatField</c>.</summary>
    private static string TypeOf(Mark mark) => mark.Field switch
    {
        0 => "era",
        1 or 18 or 20 => "year",
        2 or 26 => "month",
        3 => "day",
        4 or 5 or 15 or 16 => "hour",
        6 => "minute",
        7 => "second",
        8 => "fractionalSecond",
        9 or 19 or 25 => "weekday",
        14 or 35 or 36 => "dayPeriod",
        17 or 24 or 31 => "timeZoneName",
        30 => "yearName",
        34 => "relatedYear",
        _ => "unknown",
    };

    private string Format(long utc, Zone zone, nint positions)
    {
        Set(_calendar, utc, zone, _showsZone ? zone.ShownAt(utc) : null);
        return WithPlainSpaces(Read((ref buffer, capacity, ref status) =>
            udat_formatCalendarForFields(_formatter, _calendar.Handle, ref buffer, capacity, positions, ref status)));
    }

    private FormattedText Mark(long utc, Zone zone)
    {
        using var handles = new NativeHandles();
        var positions = handles.Open(ufieldpositer_open, ufieldpositer_close);
        var text = new FormattedText(Format(utc, zone, positions), []);
        while (ufieldpositer_next(positions, out var start, out var end) is >= 0 and var field)
        {
            text.Marks.Add(new(MarkCategory.Date, field, start, end));
        }

        return text;
    }

    private (nint, nint, IcuCalendar) OpenRange()
    {
        // Ranges take their cycle of hours from the locale alone.
        var cycle = DatePattern.HourCycleOf(Pattern);
        var localeId = cycle is null ? _localeId : WithKeyword(_localeId, "hours=" + cycle);
        var skeleton = PatternGenerator.SkeletonOf(Pattern);
        var formatter = _handles.Open(
            (ref status) => udtitvfmt_open(localeId, ref Start(skeleton), skeleton.Length, ref Start(IcuCalendar.Utc), -1, ref status),
            udtitvfmt_close);
        return (formatter, _handles.Open(udtitvfmt_openResult, udtitvfmt_closeResult), new(_handles, _calendar.LocaleId));
    }
}
