using static Jailed.Locales.Icu;
using static Jailed.Locales.IcuText;

namespace Jailed.Locales;

/// <summary>The options of display names, under the standard's names.</summary>
internal sealed record NameStyle(string Locale, string Style, string Type, string Fallback, string? LanguageDisplay) : IRecipe<NameFinder>
{
    public NameFinder Open(NativeHandles handles) => new(handles, this);
}

/// <summary>ICU's names for languages, regions, scripts, currencies, calendars and the parts of a date.</summary>
internal sealed unsafe class NameFinder
{
    /// <summary>With the number of each in ICU.</summary>
    public static readonly Dictionary<string, int> DateFields = new()
    {
        ["era"] = 0,
        ["year"] = 1,
        ["quarter"] = 2,
        ["month"] = 3,
        ["weekOfYear"] = 4,
        ["weekday"] = 6,
        ["day"] = 9,
        ["dayPeriod"] = 10,
        ["hour"] = 11,
        ["minute"] = 12,
        ["second"] = 13,
        ["timeZoneName"] = 15,
    };

    private const int NoCapitalization = 0x100;
    private const int FullLength = 0x200;
    private const int Substitute = 0x300;
    private const int LongName = 1;
    private const int UsedTheCode = -127;
    private const int NoSuchName = 1;

    private readonly NameStyle _style;
    private readonly string _localeId;
    private readonly nint _names;

    public NameFinder(NativeHandles handles, NameStyle style)
    {
        (_style, _localeId) = (style, LocaleId(style.Locale));
        int[] contexts =
        [
            style.LanguageDisplay == "dialect" ? 1 : 0,
            NoCapitalization,
            FullLength + (style.Style == "long" ? 0 : 1),
            Substitute + (style.Fallback == "code" ? 0 : 1),
        ];
        _names = handles.Open((ref status) => uldn_openForContext(_localeId, contexts, contexts.Length, ref status), uldn_close);
    }

    /// <summary>Takes a well-formed code in its canonical case. Null if it has no name, and the style wants no code instead.</summary>
    public string? Find(string code)
    {
        var name = _style.Type switch
        {
            "currency" => OfCurrency(code),
            "dateTimeField" => OfDateField(code),
            _ => Read((ref buffer, capacity, ref status) => Write(code, ref buffer, capacity, ref status)),
        };
        return name.Length > 0 ? name : _style.Fallback == "code" ? code : null;
    }

    private int Write(string code, ref ushort buffer, int capacity, ref Status status)
    {
        var length = _style.Type switch
        {
            "language" => uldn_localeDisplayName(_names, LocaleId(code), ref buffer, capacity, ref status),
            "region" => uldn_regionDisplayName(_names, code, ref buffer, capacity, ref status),
            "script" => uldn_scriptDisplayName(_names, code, ref buffer, capacity, ref status),
            _ => uldn_keyValueDisplayName(_names, "calendar", CalendarId(code), ref buffer, capacity, ref status),
        };
        if (status.Code != NoSuchName) return length;
        status = default;
        return 0;
    }

    private static string CalendarId(string code) => Ascii(uloc_toLegacyType("calendar", code)) is { } id ? id : code;

    /// <summary>As in Node, a shorter style is not the symbol.</summary>
    private string OfCurrency(string code)
    {
        Status status = default;
        var name = ucurr_getName(ref Start(code), _localeId, LongName, out _, out var length, ref status);
        status.Check();
        return status.Code == UsedTheCode && _style.Fallback != "code" ? "" : new((char*)name, 0, length);
    }

    private string OfDateField(string code)
    {
        using var generator = PatternGenerator.Rent(_style.Locale);
        return generator.Value.NameOf(DateFields[code], Widths.IndexOf(_style.Style));
    }
}
