namespace Jailed.Locales;

/// <summary>How one unit of a duration is shown: as a width, or as numeric, 2-digit or fractional.</summary>
internal readonly record struct UnitStyle(string Style, bool ShowsZero)
{
    public const string Fractional = "fractional";

    public bool IsOnClock => Style is "numeric" or "2-digit";
}

/// <summary>The options of a duration format. ICU's C API has none, so it is put together from numbers and a list.</summary>
internal sealed record DurationStyle(string Locale, string Style, UnitStyle[] Units, int? FractionalDigits)
{
    public List<Part> FormatToParts(Duration duration)
    {
        List<List<Part>> items = [];
        var isClockRunning = false;
        for (var unit = 0; unit < Units.Length && Units[unit].Style != UnitStyle.Fractional; unit++)
        {
            var isBetween = isClockRunning && unit == Duration.Minutes && IsShown(duration, Duration.Seconds);
            if (!isBetween && !IsShown(duration, unit)) continue;
            var parts = FormatUnit(duration, unit, showsSign: items.Count == 0);
            if (isClockRunning) items[^1].AddRange([new(Part.Literal, TimeSeparator()), .. parts]);
            else items.Add(parts);
            isClockRunning = Units[unit].IsOnClock;
        }

        using var list = new ListStyle(Locale, "unit", Style == "digital" ? "short" : Style).Rent();
        var joined = list.Value.FormatToParts(items.ConvertAll(parts => string.Concat(parts.Select(part => part.Value))));
        var next = 0;
        return [.. joined.SelectMany(part => part.Type == ListFormatter.Element ? items[next++] : [part])];
    }

    private bool HasFraction(int unit) => unit + 1 < Units.Length && Units[unit + 1].Style == UnitStyle.Fractional;

    private bool IsShown(Duration duration, int unit) => Units[unit].ShowsZero || !duration.IsZero(unit, HasFraction(unit));

    private string TimeSeparator()
    {
        using var generator = PatternGenerator.Rent(Locale);
        return generator.Value.TimeSeparator;
    }

    private List<Part> FormatUnit(Duration duration, int unit, bool showsSign)
    {
        var (name, style) = (Duration.Units[unit][..^1], Units[unit]);
        var rounding = new Rounding { IntegerDigits = style.Style == "2-digit" ? 2 : 1 };
        if (HasFraction(unit)) rounding = rounding with { Fraction = new(FractionalDigits ?? 0, FractionalDigits ?? 9), Mode = "trunc" };
        var numbers = new NumberStyle(Locale) { Rounding = rounding, SignDisplay = showsSign ? "auto" : "never" };
        numbers = style.IsOnClock
            ? numbers with { Grouping = null }
            : numbers with { Style = "unit", Unit = name, UnitDisplay = style.Style };
        using var formatter = numbers.Rent();
        return formatter.Value.FormatToParts(duration.CountOf(unit, HasFraction(unit))).ConvertAll(part => part with { Unit = name });
    }
}
