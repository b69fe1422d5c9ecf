namespace Jailed;

/// <summary>One reason why a function was refused, as data.</summary>
/// <param name="Code">A stable code such as <c>JF2001</c>.</param>
/// <param name="Message">What is wrong, in words for the function's author.</param>
/// <param name="Span">Where it is in the source.</param>
/// <param name="Suggestion">Text that could replace the span, if there is a likely one.</param>
public sealed record JailDiagnostic(string Code, string Message, JailSpan Span, string? Suggestion = null)
{
    /// <summary>Draws the diagnostic above the source line that it points at.</summary>
    /// <param name="source">The text that was checked.</param>
    /// <param name="fileName">The name to show before the position.</param>
    public string Render(string source, string fileName = CodeFrame.DefaultFileName) =>
        $"{fileName}:{Span.Line}:{Span.Column}: error {Code}: {Message}\n{CodeFrame.Draw(source, Span.Line, Span.Column, Span.Length)}";
}

/// <summary>A range of source text, counted in UTF-16 code units.</summary>
/// <param name="Start">The offset of the first character, from 0.</param>
/// <param name="Length">The number of characters.</param>
/// <param name="Line">The line of the first character, from 1.</param>
/// <param name="Column">The column of the first character, from 1.</param>
public readonly record struct JailSpan(int Start, int Length, int Line, int Column);
