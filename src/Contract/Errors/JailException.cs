namespace Jailed;

/// <summary>A function was refused, or a call failed. Subclasses carry the details.</summary>
public abstract class JailException : Exception
{
    private protected JailException(JailErrorKind kind, string message, Exception? innerException = null)
        : base(message, innerException) => Kind = kind;

    /// <summary>What sort of failure this is.</summary>
    public JailErrorKind Kind { get; }

    /// <summary>The line in the author's text, from 1, if the failure has a place.</summary>
    public int? Line { get; internal set; }

    /// <summary>The column in the author's text, from 1, if the failure has a place.</summary>
    public int? Column { get; internal set; }

    /// <summary>Draws the failure for the function's author: where it is, what it is, and the source line.</summary>
    /// <param name="source">The text that was compiled.</param>
    /// <param name="fileName">The name to show before the position.</param>
    public virtual string Render(string source, string fileName = CodeFrame.DefaultFileName)
    {
        ArgumentNullException.ThrowIfNull(source);
        var headline = $"{Title}: {CodeFrame.Printable(Message)}";
        return (Line, Column) is ({ } line, { } column)
            ? $"{fileName}:{line}:{column}: {headline}\n{CodeFrame.Draw(source, line, column, 1)}"
            : $"{fileName}: {headline}";
    }

    private protected virtual string Title => $"{Kind.ToString().ToLowerInvariant()} error";
}
