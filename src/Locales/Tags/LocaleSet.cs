using System.Globalization;
using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>
/// The locales for which ICU has one kind of data. Only these are ever opened: for any other, ICU would fall back on the
/// machine's language, and would remember the name for ever.
/// </summary>
internal sealed unsafe class LocaleSet
{
    /// <summary>What Node takes when the machine has no language.</summary>
    private const string Neutral = "en-US";
    private const int WithAliases = 2;

    private readonly HashSet<string> _names = [];

    private LocaleSet(IEnumerable<string> ids)
    {
        foreach (var id in ids.Where(id => id is not ("root" or "en_US_POSIX" or "no_NO_NY")))
        {
            var subtags = id.Split('_');
            _names.Add(string.Join('-', subtags.Select(subtag => subtag.Length > 4 ? subtag.ToLowerInvariant() : subtag)));

            // People write zh-TW for zh-Hant-TW.
            if (subtags is [var language, { Length: 4 }, var region]) _names.Add($"{language}-{region}");
        }
    }

    public static LocaleSet General => field ??= new(IcuText.Drain((ref status) => uloc_openAvailableByType(WithAliases, ref status)));

    public static LocaleSet Collation => field ??= new(IcuText.Drain((ref status) => ucol_openAvailableLocales(ref status)));

    public static LocaleSet Plurals => field ??= new(PluralLocales());

    public IReadOnlyCollection<string> Names => _names;

    /// <summary>The locale of a script that names none. The name of a culture may end in a sort order, as de-DE_phoneb does.</summary>
    public static string DefaultFor(CultureInfo culture) => General.Match(culture.Name.Split('_')[0]) ?? Neutral;

    /// <summary>The longest beginning of a name that is in the set.</summary>
    public string? Match(string name)
    {
        while (!_names.Contains(name))
        {
            var end = name.LastIndexOf('-');
            if (end < 0) return null;
            name = name[..end];
        }

        return name;
    }

    private static List<string> PluralLocales()
    {
        using var handles = new NativeHandles();
        var bundle = handles.Open((ref status) => ures_openDirect(null, "plurals", ref status), ures_close);
        var table = handles.Open((ref status) => ures_getByKey(bundle, "locales", 0, ref status), ures_close);
        List<string> ids = [];
        for (var index = 0; index < ures_getSize(table); index++)
        {
            var entry = handles.Open((ref status) => ures_getByIndex(table, index, 0, ref status), ures_close);
            ids.Add(IcuText.Ascii(ures_getKey(entry))!);
        }

        return ids;
    }
}
