namespace Jailed;

/// <summary>The options of <see cref="JailServiceCollectionExtensions.AddJailedFunctions"/>.</summary>
public sealed class JailHostOptions
{
    /// <summary>What functions are compiled with. In configuration, its keys are at the top of the section.</summary>
    public JailOptions Functions { get; set; } = new();

    /// <summary>How much <see cref="JailedFunctionCache"/> keeps.</summary>
    public JailCacheOptions Cache { get; set; } = new();

    /// <summary>Runs functions in a pool of worker processes that starts and ends with the host. None by default.</summary>
    public JailWorkerPoolOptions? Workers { get; set; }
}
