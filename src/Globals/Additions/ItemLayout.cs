namespace Jailed.Globals;

/// <summary>Puts the items of an object on one line, on a line each, or in columns, where Node does.</summary>
internal sealed class ItemLayout(Sandbox sandbox, InspectOptions options, int indent)
{
    private const string Separator = ", ";

    /// <summary>What Node keeps free on a line, for the key that may stand before it.</summary>
    private const int Margin = 10;

    /// <summary>Columns need more items than this. Items up to this width get them however much they differ.</summary>
    private const int Few = 6;

    private const int MaxColumns = 15;

    /// <summary>A character's height over its width. Columns are chosen to fill about a square.</summary>
    private const double Aspect = 2.5;

    public string Join(ObjectLabel label, List<string> items, bool mayShareLine)
    {
        var length = items.Sum(item => item.Length + (long)Separator.Length);
        var opening = label.Head == "" ? label.Open : $"{label.Head} {label.Open}";
        var fits = length + indent + label.Head.Length + label.Open.Length + Margin <= options.BreakLength;
        var isOneLine = options.IsBrief || (mayShareLine && fits && !items.Append(opening).Any(item => item.Contains('\n')));
        var (start, end) = isOneLine ? (" ", " ") : ("\n" + new string(' ', indent + 2), "\n" + new string(' ', indent));

        using var text = new TextBuilder(sandbox);
        text.Append(opening);
        for (var index = 0; index < items.Count; index++)
        {
            sandbox.Poll();
            if (index > 0) text.Append(',');
            text.Append(start);
            text.Append(items[index]);
        }

        text.Append(end);
        text.Append(label.Close);
        return text.Finish().ToString();
    }

    /// <summary>Rows of several items, or null if they stay as they are. A last item that counts the rest keeps its own row.</summary>
    public List<string>? InColumns(List<string> items, bool areNumbers)
    {
        if (options.IsBrief || options.Compact is 0 or int.MaxValue || items.Count <= Few) return null;
        var cells = items.Count > options.MaxItems ? items[..^1] : items;
        var count = ColumnCount(cells, items.Count);
        if (count <= 1) return null;

        var widths = new int[count];
        for (var index = 0; index < cells.Count; index++) widths[index % count] = Math.Max(widths[index % count], cells[index].Length);
        sandbox.Reserve(2.0 * cells.Count * (widths.Max() + Separator.Length));
        return [.. cells.Chunk(count).Select(row => Row(row, widths, areNumbers)), .. items.Skip(cells.Count)];
    }

    private string Row(string[] cells, int[] widths, bool areNumbers)
    {
        sandbox.Poll();
        string Cell(string cell, int column) =>
            column == cells.Length - 1 ? areNumbers ? cell.PadLeft(widths[column]) : cell
            : areNumbers ? cell.PadLeft(widths[column]) + Separator
            : (cell + Separator).PadRight(widths[column] + Separator.Length);
        return string.Concat(cells.Select(Cell));
    }

    private int ColumnCount(List<string> cells, int itemCount)
    {
        var total = cells.Sum(cell => (double)cell.Length + Separator.Length);
        var widest = cells.Max(cell => (double)cell.Length) + Separator.Length;
        var areAlike = total / widest > 5 || widest - Separator.Length <= Few;
        if (!areAlike || widest * 3 + indent >= options.BreakLength) return 1;

        var typical = Math.Max(widest - 3 - Math.Sqrt(widest - total / itemCount), 1);
        var square = Math.Floor(Math.Sqrt(Aspect * typical * cells.Count) / typical + 0.5);
        var fitting = Math.Floor((options.BreakLength - indent) / widest);
        return (int)Math.Min(Math.Min(square, fitting), Math.Min(options.Compact * 4.0, MaxColumns));
    }
}
