namespace Jailed;

/// <summary>Why a function was refused or a call failed.</summary>
public enum JailErrorKind
{
    /// <summary>The source was refused.</summary>
    Compile,

    /// <summary>The script threw, or its promise was rejected.</summary>
    Script,

    /// <summary>The call took too long, or waits for what can never happen.</summary>
    Timeout,

    /// <summary>The call holds too much memory, or has too many timers or host calls pending.</summary>
    Memory,

    /// <summary>The call passed <see cref="JailOptions.MaxSteps"/>.</summary>
    Steps,

    /// <summary>The call passed <see cref="JailOptions.MaxCallDepth"/>.</summary>
    Depth,

    /// <summary>The result is too large or too deep.</summary>
    Output,

    /// <summary>The result cannot be copied, or does not fit the type asked for.</summary>
    Conversion,

    /// <summary>The script asked for something that the host did not grant.</summary>
    Permission,

    /// <summary>A module is not allowed, was not found or could not be installed.</summary>
    Dependency,

    /// <summary>A worker process could not start, died or had no room for the call.</summary>
    Worker,
}
