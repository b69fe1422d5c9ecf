using System.Reflection;

namespace Jailed.Locales;

#pragma warning disable CS0649 // The static constructor sets each field by its name.

/// <summary>
/// The functions of ICU's C API, under their own names. A <c>string</c> goes as ASCII, <c>ref ushort</c> is the start of a UTF-16
/// text, and the last type is the result. They are pointers because the names in the library depend on its version.
/// </summary>
internal static unsafe class Icu
{
    // Errors, lists and resources
    public static delegate* unmanaged<int, nint> u_errorName;
    public static delegate* unmanaged<nint, nint, ref Status, nint> uenum_next;
    public static delegate* unmanaged<nint, void> uenum_close;
    public static delegate* unmanaged<string?, string, ref Status, nint> ures_openDirect;
    public static delegate* unmanaged<nint, string, nint, ref Status, nint> ures_getByKey;
    public static delegate* unmanaged<nint, int, nint, ref Status, nint> ures_getByIndex;
    public static delegate* unmanaged<nint, int> ures_getSize;
    public static delegate* unmanaged<nint, nint> ures_getKey;
    public static delegate* unmanaged<nint, void> ures_close;

    // Locales
    public static delegate* unmanaged<int, ref Status, nint> uloc_openAvailableByType;
    public static delegate* unmanaged<string, ref byte, int, nint, ref Status, int> uloc_forLanguageTag;
    public static delegate* unmanaged<string, string, nint> uloc_toUnicodeLocaleType;
    public static delegate* unmanaged<string, byte> uloc_isRightToLeft;
    public static delegate* unmanaged<string, string, nint> uloc_toLegacyType;
    public static delegate* unmanaged<string, ref Status, nint> unumsys_open;
    public static delegate* unmanaged<string, ref Status, nint> unumsys_openByName;
    public static delegate* unmanaged<ref Status, nint> unumsys_openAvailableNames;
    public static delegate* unmanaged<nint, nint> unumsys_getName;
    public static delegate* unmanaged<nint, byte> unumsys_isAlgorithmic;
    public static delegate* unmanaged<nint, void> unumsys_close;

    // Formatted values
    public static delegate* unmanaged<nint, out int, ref Status, nint> ufmtval_getString;
    public static delegate* unmanaged<nint, nint, ref Status, byte> ufmtval_nextPosition;
    public static delegate* unmanaged<ref Status, nint> ucfpos_open;
    public static delegate* unmanaged<nint, ref Status, int> ucfpos_getCategory;
    public static delegate* unmanaged<nint, ref Status, int> ucfpos_getField;
    public static delegate* unmanaged<nint, out int, out int, ref Status, void> ucfpos_getIndexes;
    public static delegate* unmanaged<nint, void> ucfpos_close;
    public static delegate* unmanaged<ref Status, nint> ufieldpositer_open;
    public static delegate* unmanaged<nint, out int, out int, int> ufieldpositer_next;
    public static delegate* unmanaged<nint, void> ufieldpositer_close;

    // Calendars and zones
    public static delegate* unmanaged<ref ushort, int, string, int, ref Status, nint> ucal_open;
    public static delegate* unmanaged<nint, double, ref Status, void> ucal_setGregorianChange;
    public static delegate* unmanaged<nint, ref ushort, int, ref Status, void> ucal_setTimeZone;
    public static delegate* unmanaged<nint, double, ref Status, void> ucal_setMillis;
    public static delegate* unmanaged<nint, int, ref Status, int> ucal_get;
    public static delegate* unmanaged<nint, int, int> ucal_getAttribute;
    public static delegate* unmanaged<nint, int, ref Status, int> ucal_getDayOfWeekType;
    public static delegate* unmanaged<nint, int, string, ref ushort, int, ref Status, int> ucal_getTimeZoneDisplayName;
    public static delegate* unmanaged<ref ushort, int, ref ushort, int, out byte, ref Status, int> ucal_getCanonicalTimeZoneID;
    public static delegate* unmanaged<int, string?, nint, ref Status, nint> ucal_openTimeZoneIDEnumeration;
    public static delegate* unmanaged<string, string, int, ref Status, nint> ucal_getKeywordValuesForLocale;
    public static delegate* unmanaged<nint, void> ucal_close;

    // Dates
    public static delegate* unmanaged<string, ref Status, nint> udatpg_open;
    public static delegate* unmanaged<nint, ref ushort, int, int, ref ushort, int, ref Status, int> udatpg_getBestPatternWithOptions;
    public static delegate* unmanaged<nint, ref ushort, int, ref ushort, int, ref Status, int> udatpg_getSkeleton;
    public static delegate* unmanaged<nint, int, int, ref ushort, int, ref Status, int> udatpg_getFieldDisplayName;
    public static delegate* unmanaged<nint, void> udatpg_close;
    public static delegate* unmanaged<int, int, string, ref ushort, int, ref ushort, int, ref Status, nint> udat_open;
    public static delegate* unmanaged<nint, int, ref ushort, int, ref Status, int> udat_toPattern;
    public static delegate* unmanaged<nint, nint, void> udat_setCalendar;
    public static delegate* unmanaged<nint, nint, ref ushort, int, nint, ref Status, int> udat_formatCalendarForFields;
    public static delegate* unmanaged<nint, void> udat_close;
    public static delegate* unmanaged<string, ref ushort, int, ref ushort, int, ref Status, nint> udtitvfmt_open;
    public static delegate* unmanaged<nint, nint, nint, nint, ref Status, void> udtitvfmt_formatCalendarToResult;
    public static delegate* unmanaged<nint, void> udtitvfmt_close;
    public static delegate* unmanaged<ref Status, nint> udtitvfmt_openResult;
    public static delegate* unmanaged<nint, ref Status, nint> udtitvfmt_resultAsValue;
    public static delegate* unmanaged<nint, void> udtitvfmt_closeResult;

    // Numbers
    public static delegate* unmanaged<ref ushort, int, string, ref Status, nint> unumf_openForSkeletonAndLocale;
    public static delegate* unmanaged<nint, double, nint, ref Status, void> unumf_formatDouble;
    public static delegate* unmanaged<nint, string, int, nint, ref Status, void> unumf_formatDecimal;
    public static delegate* unmanaged<nint, void> unumf_close;
    public static delegate* unmanaged<ref Status, nint> unumf_openResult;
    public static delegate* unmanaged<nint, ref Status, nint> unumf_resultAsValue;
    public static delegate* unmanaged<nint, void> unumf_closeResult;
    public static delegate* unmanaged<ref ushort, ref Status, int> ucurr_getDefaultFractionDigits;
    public static delegate* unmanaged<uint, ref Status, nint> ucurr_openISOCurrencies;
    public static delegate* unmanaged<string, int, ref Status, nint> uplrules_openForType;
    public static delegate* unmanaged<nint, nint, ref ushort, int, ref Status, int> uplrules_selectFormatted;
    public static delegate* unmanaged<nint, ref Status, nint> uplrules_getKeywords;
    public static delegate* unmanaged<nint, void> uplrules_close;

    // Ranges of numbers, which came with ICU 68
    public static delegate* unmanaged<ref ushort, int, int, int, string, nint, ref Status, nint>
        unumrf_openForSkeletonWithCollapseAndIdentityFallback;
    public static delegate* unmanaged<nint, double, double, nint, ref Status, void> unumrf_formatDoubleRange;
    public static delegate* unmanaged<nint, string, int, string, int, nint, ref Status, void> unumrf_formatDecimalRange;
    public static delegate* unmanaged<nint, void> unumrf_close;
    public static delegate* unmanaged<ref Status, nint> unumrf_openResult;
    public static delegate* unmanaged<nint, ref Status, nint> unumrf_resultAsValue;
    public static delegate* unmanaged<nint, void> unumrf_closeResult;
    public static delegate* unmanaged<nint, nint, ref ushort, int, ref Status, int> uplrules_selectForRange;

    // Relative times
    public static delegate* unmanaged<int, nint, int, string, nint, ref Status, nint> unum_open;
    public static delegate* unmanaged<nint, int, int, void> unum_setAttribute;
    public static delegate* unmanaged<string, nint, int, int, ref Status, nint> ureldatefmt_open;
    public static delegate* unmanaged<nint, double, int, nint, ref Status, void> ureldatefmt_formatToResult;
    public static delegate* unmanaged<nint, double, int, nint, ref Status, void> ureldatefmt_formatNumericToResult;
    public static delegate* unmanaged<nint, void> ureldatefmt_close;
    public static delegate* unmanaged<ref Status, nint> ureldatefmt_openResult;
    public static delegate* unmanaged<nint, ref Status, nint> ureldatefmt_resultAsValue;
    public static delegate* unmanaged<nint, void> ureldatefmt_closeResult;

    // Lists of words
    public static delegate* unmanaged<string, int, int, ref Status, nint> ulistfmt_openForType;
    public static delegate* unmanaged<nint, nint[], int[], int, nint, ref Status, void> ulistfmt_formatStringsToResult;
    public static delegate* unmanaged<nint, void> ulistfmt_close;
    public static delegate* unmanaged<ref Status, nint> ulistfmt_openResult;
    public static delegate* unmanaged<nint, ref Status, nint> ulistfmt_resultAsValue;
    public static delegate* unmanaged<nint, void> ulistfmt_closeResult;

    // Display names
    public static delegate* unmanaged<string, int[], int, ref Status, nint> uldn_openForContext;
    public static delegate* unmanaged<nint, string, ref ushort, int, ref Status, int> uldn_localeDisplayName;
    public static delegate* unmanaged<nint, string, ref ushort, int, ref Status, int> uldn_regionDisplayName;
    public static delegate* unmanaged<nint, string, ref ushort, int, ref Status, int> uldn_scriptDisplayName;
    public static delegate* unmanaged<nint, string, string, ref ushort, int, ref Status, int> uldn_keyValueDisplayName;
    public static delegate* unmanaged<nint, void> uldn_close;
    public static delegate* unmanaged<ref ushort, string, int, out byte, out int, ref Status, nint> ucurr_getName;

    // Text
    public static delegate* unmanaged<string, ref Status, nint> ucol_open;
    public static delegate* unmanaged<nint, int, int, ref Status, void> ucol_setAttribute;
    public static delegate* unmanaged<nint, int, ref Status, int> ucol_getAttribute;
    public static delegate* unmanaged<nint, ref ushort, int, ref ushort, int, int> ucol_strcoll;
    public static delegate* unmanaged<ref Status, nint> ucol_openAvailableLocales;
    public static delegate* unmanaged<string, ref Status, nint> ucol_getKeywordValues;
    public static delegate* unmanaged<string, string, int, ref Status, nint> ucol_getKeywordValuesForLocale;
    public static delegate* unmanaged<nint, void> ucol_close;
    public static delegate* unmanaged<int, string, nint, int, ref Status, nint> ubrk_open;
    public static delegate* unmanaged<nint, char*, int, ref Status, void> ubrk_setText;
    public static delegate* unmanaged<nint, int> ubrk_next;
    public static delegate* unmanaged<nint, int> ubrk_getRuleStatus;
    public static delegate* unmanaged<nint, void> ubrk_close;
    public static delegate* unmanaged<ref ushort, int, ref ushort, int, string, ref Status, int> u_strToUpper;
    public static delegate* unmanaged<ref ushort, int, ref ushort, int, string, ref Status, int> u_strToLower;

    // Domain names
    public static delegate* unmanaged<uint, ref Status, nint> uidna_openUTS46;
    public static delegate* unmanaged<nint, ref ushort, int, ref ushort, int, ref IdnaInfo, ref Status, int> uidna_nameToASCII;
    public static delegate* unmanaged<nint, ref ushort, int, ref ushort, int, ref IdnaInfo, ref Status, int> uidna_nameToUnicode;
    public static delegate* unmanaged<nint, void> uidna_close;

    static Icu()
    {
        Problem = IcuLibrary.Problem;
        if (Problem is not null) return;
        foreach (var function in typeof(Icu).GetFields(BindingFlags.Public | BindingFlags.Static))
        {
            var address = IcuLibrary.Find(function.Name);
            function.SetValue(null, address);
            if (address == 0 && !IsOptional(function.Name)) Problem ??= $"its ICU lacks {function.Name}";
        }
    }

    /// <summary>Why locales are approximate in this process, or null.</summary>
    public static string? Problem { get; }

    /// <summary>No function may be called unless this is true.</summary>
    public static bool IsAvailable => Problem is null;

    public static bool HasNumberRanges => unumrf_openResult is not null && uplrules_selectForRange is not null;

    private static bool IsOptional(string name) =>
        name.StartsWith("unumrf_", StringComparison.Ordinal) || name == nameof(uplrules_selectForRange);
}
