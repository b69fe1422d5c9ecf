namespace Jailed;

/// <summary>The bounds of a <see cref="JailedFunctionCache"/>. Past either, the least recently used functions are dropped.</summary>
public sealed record JailCacheOptions
{
    /// <summary>The functions that are kept. 1,000 by default, and 0 keeps none.</summary>
    public int MaxFunctions { get; init; } = 1000;

    /// <summary>The characters that the sources of the kept functions may have together. 4,194,304 by default.</summary>
    public long MaxTotalSourceLength { get; init; } = 4 << 20;
}
