namespace Jailed;

/// <summary>One line that a script wrote to <c>console</c>.</summary>
/// <param name="Level">The method that it called.</param>
/// <param name="Text">The arguments, formatted. It is the script's text: escape it before showing it.</param>
public sealed record JailLog(JailLogLevel Level, string Text);

/// <summary>The methods of <c>console</c>.</summary>
public enum JailLogLevel
{
    /// <summary><c>console.debug</c>.</summary>
    Debug,

    /// <summary><c>console.log</c>.</summary>
    Log,

    /// <summary><c>console.info</c>.</summary>
    Info,

    /// <summary><c>console.warn</c>.</summary>
    Warn,

    /// <summary><c>console.error</c>.</summary>
    Error,
}
