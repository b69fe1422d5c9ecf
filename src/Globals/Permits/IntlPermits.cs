using Jint.Native.Intl;
using static Jailed.Globals.Verdict;

namespace Jailed.Globals;

/// <summary>The permit table for <c>Intl</c>. It is apart so that only a process whose scripts name it loads those types.</summary>
internal static class IntlPermits
{
    public static readonly string[] Constructors =
        ["Collator", "DateTimeFormat", "DisplayNames", "DurationFormat", "ListFormat", "Locale", "NumberFormat", "PluralRules", "RelativeTimeFormat", "Segmenter"];

    public static readonly Owner[] Owners =
    [
        new("Intl", () => IntlInstance.__builtinShape) { { IntlGuards.Capped, "getCanonicalLocales supportedValuesOf" }, { Bounded, string.Join(' ', Constructors) } },
        Statics("Collator", () => CollatorConstructor.__builtinShape),
        Statics("DateTimeFormat", () => DateTimeFormatConstructor.__builtinShape),
        Statics("DisplayNames", () => DisplayNamesConstructor.__builtinShape),
        Statics("DurationFormat", () => DurationFormatConstructor.__builtinShape),
        Statics("ListFormat", () => ListFormatConstructor.__builtinShape),
        Statics("NumberFormat", () => NumberFormatConstructor.__builtinShape),
        Statics("PluralRules", () => PluralRulesConstructor.__builtinShape),
        Statics("RelativeTimeFormat", () => RelativeTimeFormatConstructor.__builtinShape),
        Statics("Segmenter", () => SegmenterConstructor.__builtinShape),
        new("Intl.Collator.prototype", () => CollatorPrototype.__builtinShape) { { Bounded, "resolvedOptions" }, { IntlGuards.BoundCompare, "compare" } },
        new("Intl.DateTimeFormat.prototype", () => DateTimeFormatPrototype.__builtinShape)
        {
            { Bounded, "resolvedOptions formatRange formatRangeToParts formatToParts" },
            { IntlGuards.BoundFormat, "format" },
        },
        new("Intl.NumberFormat.prototype", () => NumberFormatPrototype.__builtinShape)
        {
            { Bounded, "resolvedOptions" },
            { IntlGuards.Capped, "formatRange formatRangeToParts formatToParts" },
            { IntlGuards.BoundFormat, "format" },
        },
        new("Intl.DisplayNames.prototype", () => DisplayNamesPrototype.__builtinShape) { { Bounded, "resolvedOptions" }, { IntlGuards.Capped, "of" } },
        new("Intl.DurationFormat.prototype", () => DurationFormatPrototype.__builtinShape) { { Bounded, "resolvedOptions" }, { IntlGuards.Capped, "format formatToParts" } },
        new("Intl.ListFormat.prototype", () => ListFormatPrototype.__builtinShape) { { Bounded, "resolvedOptions" }, { IntlGuards.FormatList, "format formatToParts" } },
        new("Intl.PluralRules.prototype", () => PluralRulesPrototype.__builtinShape) { { Bounded, "resolvedOptions" }, { IntlGuards.Capped, "select selectRange" } },
        new("Intl.RelativeTimeFormat.prototype", () => RelativeTimeFormatPrototype.__builtinShape) { { Bounded, "resolvedOptions" }, { IntlGuards.Capped, "format formatToParts" } },
        new("Intl.Segmenter.prototype", () => SegmenterPrototype.__builtinShape) { { Bounded, "resolvedOptions" }, { IntlGuards.Segment, "segment" } },
        new("Intl.Locale.prototype", () => LocalePrototype.__builtinShape)
        {
            { Bounded, "getCalendars getCollations getHourCycles getNumberingSystems getTextInfo getTimeZones getWeekInfo maximize minimize toString" },
            { Bounded, "baseName calendar caseFirst collation firstDayOfWeek hourCycle language numberingSystem numeric region script variants" },
        },
    ];

    private static Owner Statics(string name, Func<Jint.Native.Object.BuiltinShape> shape) => new("Intl." + name, shape) { { IntlGuards.Capped, "supportedLocalesOf" } };
}
