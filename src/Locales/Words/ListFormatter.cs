using System.Text;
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
    private const string StandIn = "x";

    /// <summary>The shortest list that has a first, a middle and a last gap.</summary>
    private const int SampleSize = 4;

    private readonly nint _formatter = handles.Open(
        (ref status) => ulistfmt_openForType(
            IcuText.LocaleId(style.Locale), Array.IndexOf(ListStyle.Types, style.Type), Widths.IndexOf(style.Style), ref status),
        ulistfmt_close);

    /// <summary>As in Node, an empty item is no part.</summary>
    public List<Part> FormatToParts(IReadOnlyList<string> items)
    {
        if (items.Count == 0) return [];
        var literals = Literals(items.Count, items[^1]);
        var literal = new StringBuilder(literals[0]);
        List<Part> parts = [];
        foreach (var (index, item) in items.Index())
        {
            if (item.Length > 0)
            {
                EndLiteral();
                parts.Add(new(Element, item));
            }

            var fromEnd = items.Count - index;
            literal.Append(fromEnd <= 2 ? literals[^fromEnd] : literals[Math.Min(index + 1, 2)]);
        }

        EndLiteral();
        return parts;

        void EndLiteral()
        {
            if (literal.Length > 0) parts.Add(new(Part.Literal, literal.ToString()));
            literal.Clear();
        }
    }

    /// <summary>
    /// What stands before, between and after the items of a short list with the same last item, which alone can change a word.
    /// A longer list repeats the middle one. ICU 67 would take quadratic time over it.
    /// </summary>
    private string[] Literals(int count, string last)
    {
        var text = Format([.. Enumerable.Repeat(StandIn, Math.Min(count, SampleSize) - 1), last.Length > 0 ? last : StandIn]);
        var elements = text.Marks.Where(mark => mark is { Category: MarkCategory.List, Field: ElementField }).ToList();
        int[] starts = [0, .. elements.Select(mark => mark.End)];
        int[] ends = [.. elements.Select(mark => mark.Start), text.Text.Length];
        return [.. starts.Zip(ends, (start, end) => text.Text[start..end])];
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
