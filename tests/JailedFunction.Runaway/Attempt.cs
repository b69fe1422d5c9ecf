namespace Jailed.Runaway;

/// <summary><c>RunAsync</c> runs the form of a function that counts steps, and <c>InvokeAsync</c> the one that does not.</summary>
public enum Entrance
{
    RunAsync,
    InvokeAsync,
}

public sealed record Attempt(string Source, int SyncTimeout = 100, int Timeout = 10_000, int Megabytes = 32, long? MaxSteps = null, int StackKilobytes = 1536)
{
    public Entrance Entrance { get; init; }

    /// <summary>Whether another thread allocates all the while.</summary>
    public Neighbour Neighbour { get; init; }
}

public enum Neighbour
{
    None,

    /// <summary>It keeps replacing parts of a large heap, so that collections are many and slow.</summary>
    Churning,

    /// <summary>It makes garbage as fast as it can.</summary>
    Littering,
}

/// <summary>The outcome is "value", the name of a script's error, or an error kind in lower case.</summary>
public sealed record Ending(string Outcome, string Text)
{
    /// <summary>The option that stopped the call.</summary>
    public string Limit { get; init; }

    /// <summary>What the calling thread used apart from JIT compilation, measured from outside the library.</summary>
    public double CpuMilliseconds { get; init; }

    /// <summary>The profile's figure, if there is one.</summary>
    public double ReportedCpuMilliseconds { get; init; }

    public long AllocatedBytes { get; init; }
}
