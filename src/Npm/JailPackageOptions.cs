namespace Jailed;

/// <summary>Which npm packages functions may use, and how they are installed.</summary>
public sealed record JailPackageOptions
{
    /// <summary>
    /// Package names, each with an optional range: <c>lodash</c>, <c>dayjs@^1.11</c>, <c>@scope/name@2</c>. None by default.
    /// </summary>
    public IReadOnlyList<string> Allowed { get; init; } = [];

    /// <summary>Allows every package of the registry. A range in <see cref="Allowed"/> still binds its package.</summary>
    public bool AllowAny { get; init; }

    /// <summary>Where bundles and the bundler are kept. By default, <c>JailedFunction</c> in the user's local application data.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>The bytes of bundles that the cache keeps. The least recently used go first. 256 MiB by default.</summary>
    public long MaxCacheSize { get; init; } = 256 << 20;

    /// <summary>Replaces the default registry of the user's npm configuration.</summary>
    public Uri? Registry { get; init; }

    /// <summary>Whether a bundle loses its whitespace and comments, which is the default. Names are always kept.</summary>
    public bool Minify { get; init; } = true;

    /// <summary>How long installing and bundling for one function may take. 5 minutes by default.</summary>
    public TimeSpan InstallTimeout { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>Receives a line as each slow step begins.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>Variables to set for npm and Node, or with null to remove.</summary>
    internal IReadOnlyDictionary<string, string?> Environment { get; init; } = new Dictionary<string, string?>();
}
