using Jailed.Locales;
using static Jailed.Globals.IntlMember;
using static Jailed.Globals.Verdict;

namespace Jailed.Globals;

/// <summary>The permit table for <c>Intl</c>. It is apart so that only a process whose scripts name it loads those types.</summary>
internal static class IntlPermits
{
    public static readonly Dictionary<string, ConstructorBody> Constructors = new()
    {
        ["Collator"] = IntlObject.Constructor(Collation.Read, needsNew: false),
        ["DateTimeFormat"] = IntlObject.Constructor(DateOptions.Read, needsNew: false),
        ["DisplayNames"] = IntlObject.Constructor(DisplayNames.Read),
        ["DurationFormat"] = IntlObject.Constructor(DurationFormat.Read),
        ["ListFormat"] = IntlObject.Constructor(ListFormat.Read),
        ["Locale"] = Constructor(LocaleInfo.Construct),
        ["NumberFormat"] = IntlObject.Constructor(NumberFormat.Read, needsNew: false),
        ["PluralRules"] = IntlObject.Constructor(PluralRules.Read),
        ["RelativeTimeFormat"] = IntlObject.Constructor(RelativeTimeFormat.Read),
        ["Segmenter"] = IntlObject.Constructor(Segmenter.Read),
    };

    public static readonly Owner[] Owners =
    [
        new("Intl")
        {
            { Bounded, string.Join(' ', Constructors.Keys) },
            { Method(LocaleLists.Canonical), "getCanonicalLocales" },
            { Method(LocaleInfo.SupportedValuesOf), "supportedValuesOf" },
        },
        Statics("Collator", () => LocaleSet.Collation),
        Statics("DateTimeFormat"),
        Statics("DisplayNames"),
        Statics("DurationFormat"),
        Statics("ListFormat"),
        Statics("NumberFormat"),
        Statics("PluralRules", () => LocaleSet.Plurals),
        Statics("RelativeTimeFormat"),
        Statics("Segmenter"),
        new("Intl.Collator.prototype")
        {
            { BoundMethod<Collation>(2, Collation.Compare, ApproximateIntl.Compare), "compare" },
            { Method(Collation.ResolvedOptions), "resolvedOptions" },
        },
        new("Intl.DateTimeFormat.prototype")
        {
            { BoundMethod<DateTimeFormat>(1, DateTimeFormat.Format, ApproximateIntl.FormatDate), "format" },
            { Method(DateTimeFormat.FormatToParts, ApproximateIntl.FormatDate), "formatToParts" },
            { Method(DateTimeFormat.FormatRange), "formatRange" },
            { Method(DateTimeFormat.FormatRangeToParts), "formatRangeToParts" },
            { Method(DateTimeFormat.ResolvedOptions, ApproximateIntl.DateOptions), "resolvedOptions" },
        },
        new("Intl.NumberFormat.prototype")
        {
            { BoundMethod<NumberFormat>(1, NumberFormat.Format), "format" },
            { Method(NumberFormat.FormatToParts), "formatToParts" },
            { Method(NumberFormat.FormatRange), "formatRange" },
            { Method(NumberFormat.FormatRangeToParts), "formatRangeToParts" },
            { Method(NumberFormat.ResolvedOptions), "resolvedOptions" },
        },
        new("Intl.DisplayNames.prototype")
        {
            { Method(DisplayNames.Of), "of" },
            { Method(DisplayNames.ResolvedOptions), "resolvedOptions" },
        },
        new("Intl.DurationFormat.prototype")
        {
            { Method(DurationFormat.Format), "format" },
            { Method(DurationFormat.FormatToParts), "formatToParts" },
            { Method(DurationFormat.ResolvedOptions), "resolvedOptions" },
        },
        new("Intl.ListFormat.prototype")
        {
            { Method(ListFormat.Format, ApproximateIntl.FormatList), "format" },
            { Method(ListFormat.FormatToParts, ApproximateIntl.FormatList), "formatToParts" },
            { Method(ListFormat.ResolvedOptions), "resolvedOptions" },
        },
        new("Intl.PluralRules.prototype")
        {
            { Method(PluralRules.Select), "select" },
            { Method(PluralRules.SelectRange), "selectRange" },
            { Method(PluralRules.ResolvedOptions), "resolvedOptions" },
        },
        new("Intl.RelativeTimeFormat.prototype")
        {
            { Method(RelativeTimeFormat.Format), "format" },
            { Method(RelativeTimeFormat.FormatToParts), "formatToParts" },
            { Method(RelativeTimeFormat.ResolvedOptions), "resolvedOptions" },
        },
        new("Intl.Segmenter.prototype")
        {
            { Method(Segmenter.Segment, ApproximateIntl.Segment), "segment" },
            { Method(Segmenter.ResolvedOptions), "resolvedOptions" },
        },
        new("Intl.Locale.prototype")
        {
            { Method(LocaleInfo.Calendars), "getCalendars" },
            { Method(LocaleInfo.Collations), "getCollations" },
            { Method(LocaleInfo.HourCycles), "getHourCycles" },
            { Method(LocaleInfo.NumberingSystems), "getNumberingSystems" },
            { Method(LocaleInfo.TextInfo), "getTextInfo" },
            { Method(LocaleInfo.TimeZones), "getTimeZones" },
            { Method(LocaleInfo.WeekInfo), "getWeekInfo" },
            { Method(ApproximateIntl.Capped), "maximize minimize" },
            { Bounded, "toString baseName calendar caseFirst collation firstDayOfWeek hourCycle" },
            { Bounded, "language numberingSystem numeric region script variants" },
        },
    ];

    private static Owner Statics(string name, Func<LocaleSet>? available = null) =>
        new("Intl." + name) { { Method(LocaleLists.Supported(available ?? (() => LocaleSet.General))), "supportedLocalesOf" } };
}
