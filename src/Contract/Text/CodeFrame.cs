namespace Jailed;

/// <summary>Draws one source line with a marker under a span of it.</summary>
internal static class CodeFrame
{
    public const string DefaultFileName = "function.js";

    private const int Context = 60;

    public static string Draw(string source, int line, int column, int length)
    {
        var lines = new LineIndex(source);
        if (line < 1 || line > lines.LineCount) return "";
        var end = line < lines.LineCount ? lines.StartOf(line + 1) : source.Length;
        var text = source.AsSpan(lines.StartOf(line)..end).TrimEnd();
        var at = Math.Clamp(column - 1, 0, text.Length);
        int from = Math.Max(0, at - Context), to = Math.Min(text.Length, at + Context);
        var before = (from > 0 ? "…" : "") + Printable(text[from..at]);
        var after = Printable(text[at..to]) + (to < text.Length ? "…" : "");
        var indent = string.Concat(before.Select(c => c == '\t' ? c : ' '));
        var marker = new string('^', Math.Clamp(length, 1, Math.Max(1, to - at)));
        var gutter = $" {line} ";
        return $"{gutter}| {before}{after}\n{new string(' ', gutter.Length)}| {indent}{marker}";
    }

    /// <summary>Replaces control characters, so that an author's text cannot drive a terminal or forge a line.</summary>
    public static string Printable(ReadOnlySpan<char> text) =>
        string.Concat(text.ToArray().Select(c => char.IsControl(c) && c != '\t' ? '\uFFFD' : c));
}
