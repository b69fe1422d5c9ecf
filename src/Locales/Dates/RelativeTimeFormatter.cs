using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>The options of a relative time format, under the standard's names.</summary>
internal sealed record RelativeTimeStyle(string Locale, string Style, string Numeric) : IRecipe<RelativeTimeFormatter>
{
    public RelativeTimeFormatter Open(NativeHandles handles) => new(handles, this);
}

/// <summary>ICU's formatter for such phrases as "in 3 days" and "yesterday".</summary>
internal sealed unsafe class RelativeTimeFormatter(NativeHandles handles, RelativeTimeStyle style)
{
    /// <summary>In ICU's order.</summary>
    public static readonly string[] Units = ["year", "quarter", "month", "week", "day", "hour", "minute", "second"];

    private const int DecimalStyle = 1;
    private const int LeastGroupedDigits = 22;
    private const int AsLocalePrefers = -2;
    private const int NoCapitalization = 1 << 8;

    private readonly nint _formatter = handles.Open((ref status) => Open(style, ref status), ureldatefmt_close);
    private readonly nint _result = handles.Open(ureldatefmt_openResult, ureldatefmt_closeResult);

    public string Format(double count, string unit)
    {
        Status status = default;
        return FormattedText.TextOf(Apply(count, unit, ref status), ref status);
    }

    public List<Part> FormatToParts(double count, string unit)
    {
        Status status = default;
        var text = FormattedText.Of(Apply(count, unit, ref status), ref status);
        var parts = text.Cut(MarkCategory.Number, mark => new Numeral(0).TypeOf(mark));
        return parts.ConvertAll(part => part.Type == Part.Literal ? part : part with { Unit = unit });
    }

    private static nint Open(RelativeTimeStyle style, ref Status status)
    {
        var localeId = IcuText.LocaleId(style.Locale);
        var numbers = unum_open(DecimalStyle, 0, 0, localeId, 0, ref status);
        status.Check();
        unum_setAttribute(numbers, LeastGroupedDigits, AsLocalePrefers);

        // It owns the number format from here on, even if it fails.
        return ureldatefmt_open(localeId, numbers, Widths.IndexOf(style.Style), NoCapitalization, ref status);
    }

    private nint Apply(double count, string unit, ref Status status)
    {
        var format = style.Numeric == "auto" ? ureldatefmt_formatToResult : ureldatefmt_formatNumericToResult;
        format(_formatter, count, Array.IndexOf(Units, unit), _result, ref status);
        return ureldatefmt_resultAsValue(_result, ref status);
    }
}
