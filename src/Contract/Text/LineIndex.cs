using System.Buffers;

namespace Jailed;

/// <summary>Converts between offsets and positions, with JavaScript's four line terminators.</summary>
internal sealed class LineIndex
{
    private static readonly SearchValues<char> Terminators = SearchValues.Create("\n\r\u2028\u2029");
    private readonly List<int> _starts = [0];

    public LineIndex(string text)
    {
        for (int at = 0, found; (found = text.AsSpan(at).IndexOfAny(Terminators)) >= 0;)
        {
            at += found + (text.AsSpan(at + found).StartsWith("\r\n") ? 2 : 1);
            _starts.Add(at);
        }
    }

    public int LineCount => _starts.Count;

    public int StartOf(int line) => _starts[line - 1];

    public (int Line, int Column) PositionOf(int offset)
    {
        var found = _starts.BinarySearch(offset);
        var line = found >= 0 ? found : ~found - 1;
        return (line + 1, offset - _starts[line] + 1);
    }
}
