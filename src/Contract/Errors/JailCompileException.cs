namespace Jailed;

/// <summary>The source was refused. The position is that of the first diagnostic.</summary>
public sealed class JailCompileException : JailException
{
    internal JailCompileException(IReadOnlyList<JailDiagnostic> diagnostics)
        : base(
            JailErrorKind.Compile, string.Join('\n', diagnostics.Select(d => $"{d.Message} (line {d.Span.Line}, column {d.Span.Column})")))
    {
        Diagnostics = diagnostics;
        (Line, Column) = (diagnostics[0].Span.Line, diagnostics[0].Span.Column);
    }

    /// <summary>Every problem, in the order of the source.</summary>
    public IReadOnlyList<JailDiagnostic> Diagnostics { get; }

    /// <inheritdoc/>
    public override string Render(string source, string fileName = CodeFrame.DefaultFileName) =>
        string.Join("\n\n", Diagnostics.Select(diagnostic => diagnostic.Render(source, fileName)));
}
