using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>Collects the diagnostics of one source. Offsets come in as the parser saw them, <paramref name="origin"/> too high.</summary>
internal sealed class Diagnostics(string source, int origin)
{
    public const int MaxCount = 500;
    private const int MaxMessageLength = 400;
    private readonly List<JailDiagnostic> _found = [];
    private LineIndex? _lines;

    public bool Any => _found.Count > 0;

    public bool IsFull => _found.Count >= MaxCount;

    public void Add(string code, string message, Node node, string? suggestion = null) =>
        Add(code, message, node.Start, node.End, suggestion);

    public void Add(string code, Mistake mistake) => Add(code, mistake.Message, mistake.Start, mistake.End, mistake.Suggestion);

    public void Add(string code, string message, int start, int end, string? suggestion = null)
    {
        if (IsFull) return;
        if (message.Length > MaxMessageLength) message = message[..MaxMessageLength] + "…";
        _found.Add(new(code, CodeFrame.Printable(message), SpanOf(start, end), suggestion));
    }

    public JailSpan SpanOf(int start, int end)
    {
        start = Math.Clamp(start - origin, 0, source.Length);
        end = Math.Clamp(end - origin, start, source.Length);
        var (line, column) = (_lines ??= new LineIndex(source)).PositionOf(start);
        return new(start, end - start, line, column);
    }

    public IReadOnlyList<JailDiagnostic> InSourceOrder() => Any ? [.. _found.OrderBy(d => d.Span.Start)] : [];
}
