using static Jailed.Locales.Icu;
using static Jailed.Locales.IcuText;

namespace Jailed.Locales;

/// <summary>The options of a date format, but for its zone. It has either a skeleton or lengths.</summary>
internal sealed record DateStyle(string Locale) : IRecipe<DateFormatter>
{
    /// <summary>In ICU's order.</summary>
    public static readonly string[] Lengths = ["full", "long", "medium", "short"];

    public string? Skeleton { get; init; }
    public string? DateLength { get; init; }
    public string? TimeLength { get; init; }
    public string? HourCycle { get; init; }
    public bool? IsTwelveHour { get; init; }

    public DateFormatter Open(NativeHandles handles) => new(handles, LocaleId(Locale), FindPattern());

    private string FindPattern()
    {
        if (Skeleton is null && TimeLength is null) return PatternOfLengths();
        using var lease = PatternGenerator.Rent(Locale);
        var generator = lease.Value;
        var cycle = IsTwelveHour switch
        {
            true => generator.TwelveHourCycle,
            false => "h23",
            null => HourCycle ?? generator.UsualHourCycle,
        };
        var hour = DatePattern.LetterOf(cycle);
        var skeleton = Skeleton?.Replace('j', hour);
        if (skeleton is null)
        {
            var pattern = PatternOfLengths();
            if (DatePattern.HourCycleOf(pattern) == cycle) return pattern;

            // The generator adds a period of the day where the new cycle needs one.
            var fields = PatternGenerator.SkeletonOf(pattern).Where(letter => letter is not ('a' or 'b' or 'B'));
            skeleton = string.Concat(fields.Select(letter => DatePattern.HourLetters.Contains(letter) ? hour : letter));
        }

        return DatePattern.WithHourCycle(generator.PatternFor(skeleton), cycle);
    }

    private unsafe string PatternOfLengths()
    {
        // No length is -1 to ICU too.
        var (time, date) = (Array.IndexOf(Lengths, TimeLength), Array.IndexOf(Lengths, DateLength));
        using var handles = new NativeHandles();
        var formatter = handles.Open(
            (ref status) => udat_open(time, date, LocaleId(Locale), ref Start(IcuCalendar.Utc), -1, ref Start(""), 0, ref status),
            udat_close);
        return Read((ref buffer, capacity, ref status) => udat_toPattern(formatter, 0, ref buffer, capacity, ref status));
    }
}
