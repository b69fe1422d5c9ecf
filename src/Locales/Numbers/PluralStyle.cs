using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>Plural rules look at a number as it would be shown, so they have a number format.</summary>
internal sealed record PluralStyle(NumberStyle Numbers, string Type) : IRecipe<PluralSelector>
{
    public PluralSelector Open(NativeHandles handles) => new(handles, this);
}

/// <summary>ICU's plural rules.</summary>
internal sealed unsafe class PluralSelector(NativeHandles handles, PluralStyle style)
{
    private static readonly string[] Order = ["zero", "one", "two", "few", "many", "other"];

    private readonly NumberFormatter _numbers = new(handles, style.Numbers);

    private readonly nint _rules = handles.Open(
        (ref status) => uplrules_openForType(IcuText.LocaleId(style.Numbers.Locale), style.Type == "ordinal" ? 1 : 0, ref status),
        uplrules_close);

    public string[] Categories => [.. Order.Intersect(IcuText.Drain((ref status) => uplrules_getKeywords(_rules, ref status)))];

    public string Select(Numeral number) => IcuText.Read((ref buffer, capacity, ref status) =>
        uplrules_selectFormatted(_rules, _numbers.Apply(number), ref buffer, capacity, ref status));

    /// <summary>Where ICU has no ranges, the end decides, as it does in most languages.</summary>
    public string SelectRange(Numeral start, Numeral end) => !HasNumberRanges
        ? Select(end)
        : IcuText.Read((ref buffer, capacity, ref status) =>
            uplrules_selectForRange(_rules, _numbers.Apply(start, end), ref buffer, capacity, ref status));
}
