namespace Jailed.Rewriter;

/// <summary>Maps a position in rewritten text to the author's text. Injected code maps to where it was injected.</summary>
/// <param name="source">The author's text.</param>
/// <param name="origin">The offset of <paramref name="source"/> in the text that was parsed.</param>
/// <param name="rewritten">The rewritten text.</param>
/// <param name="headerLength">The length of the wrapper before the function.</param>
/// <param name="segments">The pieces of the function, in order.</param>
internal sealed class PositionMap(string source, int origin, string rewritten, int headerLength, List<PositionMap.Segment> segments)
{
    private static readonly Comparer<Segment> ByOutput = Comparer<Segment>.Create((a, b) => a.Output.CompareTo(b.Output));
    private LineIndex? _sourceLines;
    private LineIndex? _rewrittenLines;

    /// <summary>Null for a function's own text.</summary>
    public ModuleOwners? Owners { get; init; }

    /// <summary>Takes Acornima's line (from 1) and column (from 0). Null for a position in the wrapper.</summary>
    public (int Line, int Column)? ToSource(int line, int column)
    {
        var lines = _rewrittenLines ??= new LineIndex(rewritten);
        if (line < 1 || line > lines.LineCount) return null;
        var offset = lines.StartOf(line) + column - headerLength;
        if (offset < 0 || segments.Count == 0) return null;
        return (_sourceLines ??= new LineIndex(source)).PositionOf(SourceOffsetOf(offset));
    }

    /// <summary>The author's text that a range of the rewritten text stands for.</summary>
    public ReadOnlySpan<char> SourceOf(int start, int end)
    {
        if (start < headerLength) return [];
        var from = SourceOffsetOf(start - headerLength);
        return source.AsSpan(from..Math.Max(from, SourceOffsetOf(end - headerLength)));
    }

    public bool IsInjected(int offset) => offset < headerLength || !SegmentAt(offset - headerLength).IsCopy;

    private int SourceOffsetOf(int offset)
    {
        var segment = SegmentAt(offset);
        var parsed = segment.IsCopy ? segment.Input + offset - segment.Output : segment.Input;
        return Math.Clamp(parsed - origin, 0, source.Length);
    }

    private Segment SegmentAt(int offset)
    {
        var index = segments.BinarySearch(new(offset, 0, false), ByOutput);
        if (index < 0) index = ~index - 1;
        while (index + 1 < segments.Count && segments[index + 1].Output == offset) index++;
        return segments[index];
    }

    internal readonly record struct Segment(int Output, int Input, bool IsCopy);
}
