using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>What a locale prefers where neither its tag nor an option says.</summary>
internal sealed unsafe class LocaleFacts
{
    private readonly string _id;

    private LocaleFacts(string id) => _id = id;

    /// <summary>The usual one is first.</summary>
    public string[] Calendars => field ??= SupportedValues.CalendarsOf(_id, onlyUsual: true);

    public string[] Collations => field ??= SupportedValues.CollationsOf(_id);

    public string NumberingSystem => field ??= ReadNumberingSystem();

    /// <summary>Takes a name from a <see cref="LocaleSet"/>, or a region after <c>en-</c>.</summary>
    public static LocaleFacts Of(string locale)
    {
        // It keeps no handle, so it can outlive the lease.
        using var lease = new Recipe(locale).Rent();
        return lease.Value;
    }

    private string ReadNumberingSystem()
    {
        using var handles = new NativeHandles();
        return IcuText.Ascii(unumsys_getName(handles.Open((ref status) => unumsys_open(_id, ref status), unumsys_close)))!;
    }

    private sealed record Recipe(string Locale) : IRecipe<LocaleFacts>
    {
        public LocaleFacts Open(NativeHandles handles) => new(IcuText.LocaleId(Locale));
    }
}
