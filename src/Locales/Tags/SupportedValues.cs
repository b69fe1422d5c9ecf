using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>The values that options may have, in order. Each list is read from ICU when it is first needed.</summary>
internal static unsafe class SupportedValues
{
    private const uint CurrentCurrencies = 1 | 8;

    /// <summary>The standard's list. Two of them joined by <c>-per-</c> are a unit too.</summary>
    public static readonly string[] Units = """
        acre bit byte celsius centimeter day degree fahrenheit fluid-ounce foot gallon gigabit gigabyte gram hectare hour inch
        kilobit kilobyte kilogram kilometer liter megabit megabyte meter microsecond mile mile-scandinavian milliliter
        millimeter millisecond minute month nanosecond ounce percent petabyte pound second stone terabit terabyte week yard year
        """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public static string[] Calendars => field ??= Sorted(CalendarsOf("und", onlyUsual: false));

    public static string[] Collations => field ??= CollationsIn((ref status) => ucol_getKeywordValues("collation", ref status));

    public static string[] Currencies =>
        field ??= Sorted(IcuText.Drain((ref status) => ucurr_openISOCurrencies(CurrentCurrencies, ref status)));

    /// <summary>Those that have ten digits, unlike Roman numerals.</summary>
    public static string[] NumberingSystems =>
        field ??= Sorted(IcuText.Drain((ref status) => unumsys_openAvailableNames(ref status)).Where(HasDigits));

    public static bool IsUnit(string unit) => unit.Split("-per-") is { Length: <= 2 } simple && Array.TrueForAll(simple, Units.Contains);

    /// <summary>The preferred one is first.</summary>
    public static string[] CalendarsOf(string localeId, bool onlyUsual) =>
    [
        .. IcuText
            .Drain((ref status) => ucal_getKeywordValuesForLocale("calendar", localeId, onlyUsual ? 1 : 0, ref status))
            .Select(name => AsInTags("calendar", name)),
    ];

    public static string[] CollationsOf(string localeId) =>
        CollationsIn((ref status) => ucol_getKeywordValuesForLocale("collation", localeId, 0, ref status));

    public static string[] Sorted(IEnumerable<string> values) => [.. values.Distinct().Order(StringComparer.Ordinal)];

    /// <summary>ICU has longer names for some values, such as gregorian for gregory.</summary>
    private static string AsInTags(string key, string value) => IcuText.Ascii(uloc_toUnicodeLocaleType(key, value)) ?? value;

    private static string[] CollationsIn(NativeHandles.Opener open) =>
        Sorted(IcuText.Drain(open).Select(name => AsInTags("collation", name)).Except(["standard", "search"]));

    private static bool HasDigits(string name)
    {
        using var handles = new NativeHandles();
        return unumsys_isAlgorithmic(handles.Open((ref status) => unumsys_openByName(name, ref status), unumsys_close)) == 0;
    }
}
