using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>The options of a list format, under the standard's names.</summary>
internal sealed record ListStyle(string Locale, string Type, string Style) : IRecipe<ListFormatter>
{
    /// <summary>In ICU's order.</summary>
    public static readonly string[] Types = ["conjunction", "disjunction", "unit"];

    public ListFormatter Open(NativeHandles handles) => new(handles, this);
}

/// <summary>ICU's formatter for such lists as "a, b, and c".</summary>
internal sealed unsafe class ListFormatter(NativeHandles handles, ListStyle style)
{
    public const string Element = "element";
    private const int ElementField = 1;

    private readonly nint _formatter = handles.Open(
        (ref status) => ulistfmt_openForType(
            IcuText.LocaleId(style.Locale), Array.IndexOf(ListStyle.Types, style.Type), Widths.IndexOf(style.Style), ref status),
        ulistfmt_close);

    public List<Part> FormatToParts(IReadOnlyList<string> items)
    {
        // ICU marks no empty item, so each gets a stand-in.
        var text = Format([.. items.Select(item => item.Length == 0 ? "\uFFFC" : item)]);
        var parts = text.Cut(MarkCategory.List, mark => mark.Field == ElementField ? Element : Part.Literal);
        var next = 0;
        return parts.ConvertAll(part => part.Type == Element ? part with { Value = items[next++] } : part);
    }

    private FormattedText Format(string[] items)
    {
        // The result is not kept with the formatter, since it holds the script's text.
        using var scratch = new NativeHandles();
        var result = scratch.Open(ulistfmt_openResult, ulistfmt_closeResult);
        var (starts, lengths) = (new nint[items.Length], Array.ConvertAll(items, item => item.Length));
        Status status = default;
        fixed (char* joined = string.Concat(items))
        {
            for (int index = 0, offset = 0; index < items.Length; offset += lengths[index++]) starts[index] = (nint)(joined + offset);
            ulistfmt_formatStringsToResult(_formatter, starts, lengths, items.Length, result, ref status);
        }

        return FormattedText.Of(ulistfmt_resultAsValue(result, ref status), ref status);
    }
}
