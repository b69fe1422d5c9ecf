using static Jailed.Locales.Icu;

namespace Jailed.Locales;

/// <summary>A stretch of formatted text that ICU has marked. The category says whose numbering the field follows.</summary>
internal readonly record struct Mark(MarkCategory Category, int Field, int Start, int End);

internal enum MarkCategory
{
    Date = 1,
    Number = 2,
    List = 3,
    NumberRange = 0x1002,
    DateRange = 0x1005,
}

/// <summary>One piece of what <c>formatToParts</c> gives. Only a range has sources.</summary>
internal readonly record struct Part(string Type, string Value, string? Source = null, string? Unit = null)
{
    public const string Literal = "literal";
    public const string StartRange = "startRange";
    public const string EndRange = "endRange";
    public const string Shared = "shared";
}

/// <summary>A formatter's result with its marks, which may lie inside each other.</summary>
internal sealed unsafe record FormattedText(string Text, List<Mark> Marks)
{
    public bool IsRange => Marks.Exists(IsEndOfRange);

    /// <summary>Takes a <c>UFormattedValue</c>.</summary>
    public static string TextOf(nint value, ref Status status)
    {
        var start = ufmtval_getString(value, out var length, ref status);
        status.Check();
        return new((char*)start, 0, length);
    }

    /// <inheritdoc cref="TextOf"/>
    public static FormattedText Of(nint value, ref Status status)
    {
        var text = TextOf(value, ref status);
        using var handles = new NativeHandles();
        var position = handles.Open(ucfpos_open, ucfpos_close);
        List<Mark> marks = [];
        while (ufmtval_nextPosition(value, position, ref status) != 0)
        {
            ucfpos_getIndexes(position, out var start, out var end, ref status);
            marks.Add(new((MarkCategory)ucfpos_getCategory(position, ref status), ucfpos_getField(position, ref status), start, end));
        }

        status.Check();
        return new(text, marks);
    }

    /// <summary>The end of the range that a stretch lies in.</summary>
    public string SourceOf(int start, int end) =>
        Marks.FindIndex(mark => IsEndOfRange(mark) && mark.Start <= start && end <= mark.End) is >= 0 and var index
            ? Marks[index].Field == 0 ? Part.StartRange : Part.EndRange
            : Part.Shared;

    /// <summary>Cuts the text wherever the innermost mark of a category changes. What has none is a literal.</summary>
    public List<Part> Cut(MarkCategory category, Func<Mark, string> typeOf, bool hasSources = false)
    {
        var fields = Innermost(category);
        List<Part> parts = [];
        for (int start = 0, end = 1; start < Text.Length; end++)
        {
            if (end < Text.Length && fields[end] == fields[start]) continue;
            var type = fields[start] < 0 ? Part.Literal : typeOf(Marks[fields[start]]);
            parts.Add(new(type, Text[start..end], hasSources ? SourceOf(start, end) : null));
            start = end;
        }

        return parts;
    }

    private static bool IsEndOfRange(Mark mark) => mark.Category is MarkCategory.NumberRange or MarkCategory.DateRange;

    /// <summary>For each character, the index of the category's shortest mark over it, or -1.</summary>
    private int[] Innermost(MarkCategory category)
    {
        var owners = new int[Text.Length];
        Array.Fill(owners, -1);
        foreach (var (index, mark) in Marks.Index().OrderByDescending(each => each.Item.End - each.Item.Start))
        {
            if (mark.Category == category) owners.AsSpan(mark.Start..mark.End).Fill(index);
        }

        return owners;
    }
}
