using System.Diagnostics.CodeAnalysis;

namespace Jailed;

/// <summary>How a call ended: its value or error, what it logged, and what it used.</summary>
public sealed class JailResult
{
    internal JailResult(object? value, JailException? error, IReadOnlyList<JailLog> logs, JailProfile profile) =>
        (Value, Error, Logs, Profile) = (value, error, logs, profile);

    /// <summary>True when the function returned a value.</summary>
    [MemberNotNullWhen(false, nameof(Error))]
    public bool Ok => Error is null;

    /// <summary>A detached copy of what the function returned. Null if it failed.</summary>
    public object? Value { get; }

    /// <summary>Why the call failed, or null.</summary>
    public JailException? Error { get; }

    /// <summary>What the script wrote to <c>console</c>, in order.</summary>
    public IReadOnlyList<JailLog> Logs { get; }

    /// <summary>What the call used.</summary>
    public JailProfile Profile { get; }
}
