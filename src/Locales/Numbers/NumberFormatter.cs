using static Jailed.Locales.Icu;
using static Jailed.Locales.IcuText;

namespace Jailed.Locales;

/// <summary>ICU's formatter for numbers and their ranges.</summary>
internal sealed unsafe class NumberFormatter
{
    private const int CollapseAsUsual = 0;
    private const int EqualEndsAreApproximate = 2;

    private readonly NativeHandles _handles;
    private readonly string _localeId;
    private readonly string _skeleton;
    private readonly bool _hasUnit;
    private readonly nint _formatter;
    private readonly nint _result;
    private (nint Formatter, nint Result)? _range;

    public NumberFormatter(NativeHandles handles, NumberStyle style)
    {
        (_handles, _localeId, _skeleton, _hasUnit) = (handles, LocaleId(style.Locale), style.ToSkeleton(), style.Unit is not null);
        _formatter = handles.Open(
            (ref status) => unumf_openForSkeletonAndLocale(ref Start(_skeleton), _skeleton.Length, _localeId, ref status), unumf_close);
        _result = handles.Open(unumf_openResult, unumf_closeResult);
    }

    public string Format(Numeral number)
    {
        Status status = default;
        return FormattedText.TextOf(unumf_resultAsValue(Apply(number), ref status), ref status);
    }

    public List<Part> FormatToParts(Numeral number)
    {
        Status status = default;
        var text = FormattedText.Of(unumf_resultAsValue(Apply(number), ref status), ref status);
        return text.Cut(MarkCategory.Number, mark => number.TypeOf(mark, _hasUnit));
    }

    public List<Part> FormatRangeToParts(Numeral start, Numeral end)
    {
        if (!HasNumberRanges)
        {
            return [.. EndOfRange(start, Part.StartRange), new(Part.Literal, "–", Part.Shared), .. EndOfRange(end, Part.EndRange)];
        }

        Status status = default;
        var text = FormattedText.Of(unumrf_resultAsValue(Apply(start, end), ref status), ref status);
        Numeral NumberAt(Mark mark) => text.SourceOf(mark.Start, mark.End) == Part.EndRange ? end : start;
        return text.Cut(MarkCategory.Number, mark => NumberAt(mark).TypeOf(mark, _hasUnit), hasSources: true);
    }

    /// <summary>Gives a <c>UFormattedNumber</c>, which holds until the next use.</summary>
    public nint Apply(Numeral number)
    {
        Status status = default;
        if (number.Exact is { } digits) unumf_formatDecimal(_formatter, digits, digits.Length, _result, ref status);
        else unumf_formatDouble(_formatter, number.Value, _result, ref status);
        status.Check();
        return _result;
    }

    /// <summary>Gives a <c>UFormattedNumberRange</c>, which holds until the next use.</summary>
    public nint Apply(Numeral start, Numeral end)
    {
        var (formatter, result) = _range ??= OpenRange();
        Status status = default;
        if ((start.Exact ?? end.Exact) is null) unumrf_formatDoubleRange(formatter, start.Value, end.Value, result, ref status);
        else unumrf_formatDecimalRange(formatter, start.Digits, -1, end.Digits, -1, result, ref status);
        status.Check();
        return result;
    }

    private IEnumerable<Part> EndOfRange(Numeral number, string source) =>
        FormatToParts(number).Select(part => part with { Source = source });

    private (nint, nint) OpenRange()
    {
        var formatter = _handles.Open(
            (ref status) => unumrf_openForSkeletonWithCollapseAndIdentityFallback(
                ref Start(_skeleton), _skeleton.Length, CollapseAsUsual, EqualEndsAreApproximate, _localeId, 0, ref status),
            unumrf_close);
        return (formatter, _handles.Open(unumrf_openResult, unumrf_closeResult));
    }
}
