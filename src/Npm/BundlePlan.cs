
namespace Jailed.Npm;

/// <summary>
/// What to install for a set of requests, and what each specifier then refers to. The order of the requests makes no difference.
/// </summary>
internal sealed class BundlePlan
{
    private readonly List<PackageRequest> _requests;

    private BundlePlan(IEnumerable<PackageRequest> requests, IEnumerable<string> imported)
    {
        _requests = [.. requests];
        Imported = new(imported, StringComparer.Ordinal);
        foreach (var package in _requests.GroupBy(request => (request.Name, request.Version)))
        {
            // A further version of a package needs a folder of another name.
            var (name, version) = package.Key;
            var folder = Installs.Any(install => install.Name == name) ? $"jailed-alias-{Installs.Count}" : name;
            Installs.Add(new(folder, name, version == "" ? "*" : version, [.. package]));
            foreach (var request in package) Entries[request.Specifier] = folder + request.Subpath;
        }
    }

    public List<PlannedInstall> Installs { get; } = [];

    /// <summary>For each specifier, what the bundler must resolve.</summary>
    public SortedDictionary<string, string> Entries { get; } = new(StringComparer.Ordinal);

    /// <summary>The specifiers that an <c>import</c> names.</summary>
    public SortedSet<string> Imported { get; }

    public bool HasAliases => Installs.Exists(install => install.IsAlias);

    /// <summary>One install for each range that is named. A request that names none shares its package's first.</summary>
    public static BundlePlan For(IEnumerable<PackageRequest> requests, IEnumerable<string> imported)
    {
        var ordered = requests.OrderBy(request => !request.NamesVersion).ThenBy(request => request.Specifier, StringComparer.Ordinal);
        var packages = ordered.GroupBy(request => request.Name);
        return new(packages.SelectMany(package => package.Select(request => Joining(request, package.First()))), imported);

        static PackageRequest Joining(PackageRequest request, PackageRequest first) =>
            request.NamesVersion ? request : request with { Version = first.Version };
    }

    /// <summary>The plan in which ranges of one package share a copy, if npm resolved one of them to a version that fits both.</summary>
    public BundlePlan Merged(LockFile tree)
    {
        var versions = Installs.GroupBy(install => install.Name)
            .Where(package => package.Count() > 1)
            .SelectMany(package => SharedVersions.Choose([.. package], tree))
            .ToDictionary();
        return new(_requests.Select(request => request with { Version = versions.GetValueOrDefault(request, request.Version) }), Imported);
    }

    public override string ToString() => string.Join(", ", Installs);
}

/// <summary>A package, its folder under node_modules, and the requests that it serves.</summary>
internal sealed record PlannedInstall(string Folder, string Name, string Version, IReadOnlyList<PackageRequest> Requests)
{
    public bool IsAlias => Folder != Name;

    /// <summary>Its value among the dependencies of package.json.</summary>
    public string Dependency => IsAlias ? $"npm:{Name}@{Version}" : Version;

    public override string ToString() => (Version == "*" ? Name : $"{Name}@{Version}").Quoted();
}
