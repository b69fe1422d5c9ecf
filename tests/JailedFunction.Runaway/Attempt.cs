namespace Jailed.Runaway;

public sealed record Attempt(string Source, int SyncTimeout = 100, int Timeout = 10_000, int Megabytes = 32, long? MaxSteps = null, int StackKilobytes = 1536);

/// <summary>The outcome is "value", the name of a script's error, or an error kind in lower case.</summary>
public sealed record Ending(string Outcome, string Text, double CpuMilliseconds, long AllocatedBytes);
