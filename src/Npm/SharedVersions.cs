using Version = SemanticVersioning.Version;

namespace Jailed.Npm;

/// <summary>Chooses few exact versions for several ranges of one package, from those that npm resolved the ranges to.</summary>
internal static class SharedVersions
{
    /// <summary>The version for each request. One that names no version gets the newest of those chosen.</summary>
    public static Dictionary<PackageRequest, string> Choose(IReadOnlyList<PlannedInstall> installs, LockFile tree)
    {
        var candidates = installs.Select(Resolved).OrderDescending().ToList();
        var unserved = installs.ToList();
        Dictionary<PlannedInstall, Version> chosen = [];
        while (unserved.Count > 0)
        {
            var best = candidates.MaxBy(version => unserved.Count(install => Accepts(install, version)))!;
            foreach (var install in unserved.Where(install => Accepts(install, best))) chosen[install] = best;
            unserved.RemoveAll(chosen.ContainsKey);
        }

        var newest = chosen.Values.Max()!;
        Dictionary<PackageRequest, string> versions = [];
        foreach (var (install, version) in chosen)
        {
            foreach (var request in install.Requests) versions[request] = (request.NamesVersion ? version : newest).Clean();
        }

        return versions;

        Version Resolved(PlannedInstall install) => Version.TryParse(tree.VersionOf(install), out var version)
            ? version
            : throw new JailDependencyException($"Could not install {install}: {tree.VersionOf(install).Quoted()} is not a version.");

        // A tag is no range, and accepts only what it stands for.
        bool Accepts(PlannedInstall install, Version version) =>
            Resolved(install) == version || AllowList.RangeOf(install.Version)?.IsSatisfied(version) == true;
    }
}
