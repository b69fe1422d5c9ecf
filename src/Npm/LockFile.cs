using System.Text.Json.Nodes;

namespace Jailed.Npm;

/// <summary>The tree that npm resolved. Invariant: every package in it comes from the registry under its own name.</summary>
internal sealed class LockFile
{
    private const string Modules = "node_modules/";
    private const int MaxPackages = 1000;
    private static readonly string[] DependencyKinds = ["dependencies", "optionalDependencies", "peerDependencies"];
    private readonly JsonObject _entries;

    /// <exception cref="JailDependencyException">A package takes something from elsewhere.</exception>
    public LockFile(string json)
    {
        _entries = JsonNode.Parse(json)?["packages"] as JsonObject
            ?? throw new JailDependencyException("Could not install packages: this npm is too old. Install npm 9 or later.");
        _entries.Remove("");
        if (_entries.Count > MaxPackages)
        {
            throw new JailDependencyException(
                $"The packages are not allowed: with their dependencies they are {_entries.Count}, and the most is {MaxPackages}.");
        }

        foreach (var (path, entry) in _entries) CheckDependencies(path, entry!);
        foreach (var (path, entry) in _entries)
        {
            if (!path.StartsWith(Modules, StringComparison.Ordinal) || IsSet(entry!, "link"))
            {
                throw Refused(path, "it is a folder on this machine");
            }

            if (!IsSet(entry!, "optional")) Packages.Add(new(NameAt(path), VersionAt(path), IntegrityAt(path)));
        }

        Packages = InOrder(Packages);
    }

    /// <summary>What gets installed. Optional dependencies, which are mostly native code, do not.</summary>
    public List<JailPackage> Packages { get; } = [];

    public static List<JailPackage> InOrder(IEnumerable<JailPackage> packages) =>
        [.. packages
            .Distinct()
            .OrderBy(package => package.Name, StringComparer.Ordinal)
            .ThenBy(package => package.Version, StringComparer.Ordinal)];

    public static async Task<LockFile> ReadAsync(string folder, CancellationToken token) =>
        new(await File.ReadAllTextAsync(Path.Join(folder, "package-lock.json"), token).ConfigureAwait(false));

    public string VersionOf(PlannedInstall install) => VersionAt(Modules + install.Folder);

    private void CheckDependencies(string path, JsonNode entry)
    {
        if (IsSet(entry, "hasShrinkwrap")) throw Refused(path, "its npm-shrinkwrap.json could name any source");
        foreach (var (name, version) in DependencyKinds.SelectMany(kind => entry[kind] as JsonObject ?? []))
        {
            if (!PackageRequest.MeansRegistry($"{version}"))
            {
                throw Refused(path, $"it depends on {$"{name}@{version}".Quoted()}, and aliases, paths, URLs and git sources are refused");
            }
        }
    }

    private string NameAt(string path) => _entries[path]?["name"]?.ToString() ?? path.Split(Modules)[^1];

    private string VersionAt(string path) => _entries[path]?["version"]?.ToString() ?? throw Refused(path, "it has no version");

    /// <summary>A package that came inside another's archive has that archive's hash.</summary>
    private string IntegrityAt(string path) =>
        _entries[path]?["integrity"]?.ToString()
        ?? (_entries[path] is { } entry
            && IsSet(entry, "inBundle")
            && path.LastIndexOf("/" + Modules, StringComparison.Ordinal) is > 0 and var end
            ? IntegrityAt(path[..end])
            : throw Refused(path, "the registry gives no hash for it"));

    private static bool IsSet(JsonNode entry, string flag) => entry[flag]?.ToString() == "true";

    private JailDependencyException Refused(string path, string reason) =>
        new($"The package {NameAt(path).Quoted()} is not allowed: {reason}.");
}
