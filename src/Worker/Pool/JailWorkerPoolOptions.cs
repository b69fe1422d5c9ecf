namespace Jailed;

/// <summary>How a <see cref="JailWorkerPool"/> keeps its processes.</summary>
public sealed record JailWorkerPoolOptions
{
    private const int MaxSize = 1024;

    /// <summary>
    /// The processes, and so the calls that can run at once, from 1 to 1,024. One for each processor by default, and at most 8.
    /// </summary>
    public int Size { get; init; } = Math.Min(Environment.ProcessorCount, 8);

    /// <summary>
    /// The calls that may wait for a worker. One more fails at once with a <see cref="JailWorkerException"/>. 10,000 by
    /// default.
    /// </summary>
    public int MaxQueueLength { get; init; } = 10_000;

    /// <summary>The calls after which a worker is replaced. With 1, each call has a process of its own. No limit by default.</summary>
    public int? MaxCallsPerWorker { get; init; }

    /// <summary>The confinement without which no call may run. By default a worker takes what the machine offers.</summary>
    public JailConfinement RequiredConfinement { get; init; }

    /// <summary>
    /// The <c>dotnet</c> program that runs the workers. By default that of the host's runtime, or else the host's own
    /// executable.
    /// </summary>
    public string? DotnetPath { get; init; }

    /// <summary>The command line's pool, which needs neither a warm-up nor a spare.</summary>
    internal bool IsForOneCall { get; init; }

    internal void Validate()
    {
        Require(Size is > 0 and <= MaxSize, nameof(Size), "must be from 1 to 1,024", Size);
        Require(MaxQueueLength >= 0, nameof(MaxQueueLength), "must not be negative", MaxQueueLength);
        Require(MaxCallsPerWorker is null or > 0, nameof(MaxCallsPerWorker), "must be positive", MaxCallsPerWorker);
        Require(
            (RequiredConfinement & ~JailConfinement.Full) == 0, nameof(RequiredConfinement), "has an unknown flag", RequiredConfinement);
        Require(DotnetPath is null || !string.IsNullOrWhiteSpace(DotnetPath), nameof(DotnetPath), "must be a path", DotnetPath);
    }

    private static void Require(bool holds, string option, string rule, object? value)
    {
#pragma warning disable CA2208 // The parameter is that of the pool's constructor.
        if (!holds) throw new ArgumentException($"{nameof(JailWorkerPoolOptions)}.{option} {rule}, but is '{value}'.", "options");
#pragma warning restore CA2208
    }
}
