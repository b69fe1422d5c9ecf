using static Jailed.Globals.Verdict;

namespace Jailed.Globals;

/// <summary>The permit table for <c>Intl</c>. It is apart so that only a process whose scripts name it loads those types.</summary>
internal static class IntlPermits
{
    public static readonly string[] Constructors =
        [
            "Collator", "DateTimeFormat", "DisplayNames", "DurationFormat", "ListFormat", "Locale", "NumberFormat",
            "PluralRules", "RelativeTimeFormat", "Segmenter",
        ];

    public static readonly Owner[] Owners =
    [
        new("Intl") { { IntlGuards.Capped, "getCanonicalLocales supportedValuesOf" }, { Bounded, string.Join(' ', Constructors) } },
        Statics("Collator"),
        Statics("DateTimeFormat"),
        Statics("DisplayNames"),
        Statics("DurationFormat"),
        Statics("ListFormat"),
        Statics("NumberFormat"),
        Statics("PluralRules"),
        Statics("RelativeTimeFormat"),
        Statics("Segmenter"),
        new("Intl.Collator.prototype") { { Bounded, "resolvedOptions" }, { IntlGuards.BoundCompare, "compare" } },
        new("Intl.DateTimeFormat.prototype")
        {
            { Bounded, "resolvedOptions formatRange formatRangeToParts formatToParts" },
            { IntlGuards.BoundFormat, "format" },
        },
        new("Intl.NumberFormat.prototype")
        {
            { Bounded, "resolvedOptions" },
            { IntlGuards.Capped, "formatRange formatRangeToParts formatToParts" },
            { IntlGuards.BoundFormat, "format" },
        },
        new("Intl.DisplayNames.prototype") { { Bounded, "resolvedOptions" }, { IntlGuards.Capped, "of" } },
        new("Intl.DurationFormat.prototype") { { Bounded, "resolvedOptions" }, { IntlGuards.Capped, "format formatToParts" } },
        new("Intl.ListFormat.prototype") { { Bounded, "resolvedOptions" }, { IntlGuards.FormatList, "format formatToParts" } },
        new("Intl.PluralRules.prototype") { { Bounded, "resolvedOptions" }, { IntlGuards.Capped, "select selectRange" } },
        new("Intl.RelativeTimeFormat.prototype") { { Bounded, "resolvedOptions" }, { IntlGuards.Capped, "format formatToParts" } },
        new("Intl.Segmenter.prototype") { { Bounded, "resolvedOptions" }, { IntlGuards.Segment, "segment" } },
        new("Intl.Locale.prototype")
        {
            { Bounded, "getCalendars getCollations getHourCycles getNumberingSystems getTextInfo" },
            { Bounded, "getTimeZones getWeekInfo maximize minimize toString" },
            { Bounded, "baseName calendar caseFirst collation firstDayOfWeek hourCycle" },
            { Bounded, "language numberingSystem numeric region script variants" },
        },
    ];

    private static Owner Statics(string name) => new("Intl." + name) { { IntlGuards.Capped, "supportedLocalesOf" } };
}
