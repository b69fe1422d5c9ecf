using Jailed.Modules;

namespace Jailed.Npm;

/// <summary>What to install for a set of requests, and what each specifier then refers to. The order of the requests makes no difference.</summary>
internal sealed class BundlePlan
{
    public BundlePlan(IEnumerable<PackageRequest> requests)
    {
        foreach (var package in requests.OrderBy(request => request.Specifier, StringComparer.Ordinal).GroupBy(request => (request.Name, request.Version)))
        {
            // A further version of a package needs a folder of another name.
            var (name, version) = package.Key;
            var folder = Installs.Any(install => install.Name == name) ? $"jailed-alias-{Installs.Count}" : name;
            Installs.Add(new(folder, name, version == "" ? "*" : version));
            foreach (var request in package) Entries[request.Specifier] = folder + request.Subpath;
        }
    }

    public List<PlannedInstall> Installs { get; } = [];

    /// <summary>For each specifier, what the bundler must resolve.</summary>
    public SortedDictionary<string, string> Entries { get; } = new(StringComparer.Ordinal);

    public override string ToString() => string.Join(", ", Installs);
}

/// <summary>A package, and its folder under node_modules.</summary>
internal sealed record PlannedInstall(string Folder, string Name, string Version)
{
    /// <summary>Its value among the dependencies of package.json.</summary>
    public string Dependency => Folder == Name ? Version : $"npm:{Name}@{Version}";

    public override string ToString() => (Version == "*" ? Name : $"{Name}@{Version}").Quoted();
}
