namespace Jailed;

/// <summary>What one call used.</summary>
public sealed record JailProfile
{
    /// <summary>The time from the start of the call to its end.</summary>
    public TimeSpan WallTime { get; init; }

    /// <summary>The time spent on a CPU, host methods included and JIT compilation left out.</summary>
    public TimeSpan CpuTime { get; init; }

    /// <summary>The bytes that the script allocated, garbage included.</summary>
    public long AllocatedBytes { get; init; }

    /// <summary>The loop turns and function calls that the script made.</summary>
    public long Steps { get; init; }

    /// <summary>The part of <see cref="WallTime"/> before the function began: a new engine, and the views of its input.</summary>
    public TimeSpan SetupTime { get; init; }

    /// <summary>The part of <see cref="WallTime"/> spent waiting for timers and host tasks.</summary>
    public TimeSpan WaitTime { get; init; }

    /// <summary>The part of <see cref="WallTime"/> spent copying the result.</summary>
    public TimeSpan ResultTime { get; init; }
}
