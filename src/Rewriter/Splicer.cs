using System.Text;

namespace Jailed.Rewriter;

/// <summary>Copies a text from left to right with edits, and records where each piece came from.</summary>
internal sealed class Splicer(string text, int start)
{
    private readonly StringBuilder _output = new();
    private readonly List<PositionMap.Segment> _segments = [];
    private int _copied = start;

    /// <summary>The offset of the latest edit.</summary>
    public int LastEdit { get; private set; } = -1;

    public void Insert(int offset, string insertion) => Replace(offset, offset, insertion);

    public void Replace(int from, int to, string replacement)
    {
        CopyTo(from);

        // In `return(a)+b` an inserted name would join the keyword.
        if (replacement is ['$', ..] && _output.Length > 0 && char.IsAsciiLetter(_output[^1])) replacement = " " + replacement;
        _segments.Add(new(_output.Length, from, IsCopy: false));
        _output.Append(replacement);
        _copied = LastEdit = to;
    }

    /// <summary>Inserts text whose errors point at another place.</summary>
    public void Append(int offset, string insertion, int standsFor)
    {
        Insert(offset, insertion);
        _segments[^1] = _segments[^1] with { Input = standsFor };
    }

    public (string Text, List<PositionMap.Segment> Segments) Finish(int end)
    {
        CopyTo(end);
        return (_output.ToString(), _segments);
    }

    private void CopyTo(int offset)
    {
        if (offset == _copied) return;
        _segments.Add(new(_output.Length, _copied, IsCopy: true));
        _output.Append(text, _copied, offset - _copied);
        _copied = offset;
    }
}
