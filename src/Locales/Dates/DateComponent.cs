namespace Jailed.Locales;

/// <summary>An option that asks for one part of a date, and the field of a pattern for each of its values.</summary>
/// <param name="Name">The option.</param>
/// <param name="Values">What it may be.</param>
/// <param name="Fields">For each value, the field that asks for it. Then any others in which ICU may answer.</param>
internal sealed record DateComponent(string Name, string[] Values, string[][] Fields)
{
    /// <summary>In the order in which the standard reads them. The hour is j until its cycle is known.</summary>
    public static readonly DateComponent[] All =
    [
        Of("weekday", "narrow EEEEE ccccc eeeee, short E EE EEE ccc eee, long EEEE cccc eeee"),
        Of("era", "narrow GGGGG, short GGG G GG, long GGGG"),
        Of("year", "2-digit yy, numeric y yyyy r U"),
        Of("month", "2-digit MM LL, numeric M L, narrow MMMMM LLLLL, short MMM LLL, long MMMM LLLL"),
        Of("day", "2-digit dd, numeric d"),
        Of("dayPeriod", "narrow BBBBB bbbbb, short B b, long BBBB bbbb"),
        Of("hour", "2-digit jj KK hh HH kk, numeric j K h H k"),
        Of("minute", "2-digit mm, numeric m"),
        Of("second", "2-digit ss, numeric s"),
        Of("fractionalSecondDigits", "1 S, 2 SS, 3 SSS"),
        Of("timeZoneName", "short z, long zzzz, shortOffset O, longOffset OOOO, shortGeneric v, longGeneric vvvv"),
    ];

    public bool IsOfDate => Name is "weekday" or "year" or "month" or "day";

    public bool IsOfTime => Name is "dayPeriod" or "hour" or "minute" or "second" or "fractionalSecondDigits";

    public string FieldFor(string value) => Fields[Array.IndexOf(Values, value)][0];

    /// <summary>Null if the pattern does not show this part.</summary>
    public string? ValueIn(string pattern) => DatePattern.Fields(pattern)
        .Select(field => Array.FindIndex(Fields, spellings => spellings.Contains(field)))
        .Select(index => index < 0 ? null : Values[index])
        .FirstOrDefault(value => value is not null);

    private static DateComponent Of(string name, string table)
    {
        var rows = Array.ConvertAll(table.Split(", "), row => row.Split(' '));
        return new(name, Array.ConvertAll(rows, row => row[0]), Array.ConvertAll(rows, row => row[1..]));
    }
}
