using System.Text.Json;
using Jailed.Execution;

namespace Jailed.Npm;

/// <summary>Makes one bundle: resolve, check the tree, and only then download and bundle.</summary>
internal sealed class BundleBuilder(
    BundlePlan plan, AllowList allowList, PackageCache cache, JailPackageOptions options, CancellationToken token)
{
    private const int MaxBundleSize = 16 << 20;
    private readonly NodeTools _tools = new(options);

    public async Task<JailBundle> BuildAsync()
    {
        using var project = cache.NewDraft();
        options.Progress?.Report($"Resolving {plan}");
        var tree = await ResolveAsync(project).ConfigureAwait(false);
        if (plan.HasAliases)
        {
            // Only now is it known whether two ranges of a package have a published version in common.
            plan = plan.Merged(tree);
            File.Delete(project.PathOf("package-lock.json"));
            tree = await ResolveAsync(project).ConfigureAwait(false);
        }

        options.Progress?.Report($"Installing {tree.Packages.Count} {(tree.Packages.Count == 1 ? "package" : "packages")}");
        if (await _tools.NpmAsync(project, ["ci", "--omit=optional", "--include=peer"], token).ConfigureAwait(false) is { } failure)
        {
            throw failure.CouldNotInstall($"{plan}");
        }

        var bundler = await PinnedTool.Bundler.InstallAsync(cache, options, token).ConfigureAwait(false);
        var code = await BundleAsync(project, bundler).ConfigureAwait(false);
        var polyfills = await PolyfillsInAsync(project).ConfigureAwait(false);
        var name = "npm:" + string.Join('+', plan.Installs.Select(install => $"{install.Name}@{tree.VersionOf(install)}").Distinct());
        return new([.. plan.Entries.Keys], LockFile.InOrder([.. tree.Packages, .. polyfills]), name, code);
    }

    private async Task<LockFile> ResolveAsync(DraftFolder project)
    {
        WriteJson(
            project.PathOf("package.json"),
            new { @private = true, dependencies = plan.Installs.ToDictionary(install => install.Folder, install => install.Dependency) });

        // Even to resolve, npm would fetch from other sources. One that does not know these flags is at least left without git.
        string[] arguments =
        [
            "install", "--package-lock-only", "--allow-git=none", "--allow-remote=none", "--allow-file=none",
            "--allow-directory=none", $"--git={project.PathOf("no-git")}",
        ];
        if (await _tools.NpmAsync(project, arguments, token).ConfigureAwait(false) is { } failure) throw Unresolved(failure);
        var tree = await LockFile.ReadAsync(project.Folder, token).ConfigureAwait(false);
        return plan.Installs.Find(install => !allowList.Allows(install.Name, tree.VersionOf(install))) is { } outside
            ? throw new JailDependencyException(
                $"{outside} is not allowed: it resolves to version {tree.VersionOf(outside).Quoted()}, which is outside the host's range.")
            : tree;
    }

    private JailDependencyException Unresolved(ToolFailure failure)
    {
        var code = failure.Text("error", "code") ?? "";
        if (code.StartsWith("EALLOW", StringComparison.Ordinal) || code is "ENOGIT" or "EUNSUPPORTEDPROTOCOL")
        {
            return new(
                $"{plan} is not allowed: a dependency comes from a path, a URL or git, and those are refused.", failure.AsException());
        }

        if (code is not ("E404" or "ETARGET" or "ENOVERSIONS")) return failure.CouldNotInstall($"{plan}");
        var words = $"{failure.Text("error", "summary")} {failure.Text("error", "detail")}".Split([' ', '\'', '\n']);
        var culprit = plan.Installs.Find(
            install => words.Any(word => word == install.Name || word.StartsWith(install.Name + "@", StringComparison.Ordinal)));
        return new($"{culprit?.ToString() ?? $"A dependency of {plan}"} was not found in the registry.", failure.AsException());
    }

    private async Task<string> BundleAsync(DraftFolder project, string bundler)
    {
        options.Progress?.Report("Bundling");
        var polyfills = cache.FolderOf(PinnedTool.Polyfills);
        var failure = await RunBundlerAsync(project, bundler, Directory.Exists(polyfills) ? polyfills : null).ConfigureAwait(false);
        if (failure?.Text("lacks") is not null)
        {
            // Most packages need none, and a private registry may not have them.
            await PinnedTool.Polyfills.InstallAsync(cache, options, token).ConfigureAwait(false);
            failure = await RunBundlerAsync(project, bundler, polyfills).ConfigureAwait(false);
        }

        if (failure is not null)
        {
            if (failure.Text("missing") is { } target)
            {
                throw new JailDependencyException(
                    $"{plan.Entries.First(entry => entry.Value == target).Key.Quoted()} was not found: its package has no such module.");
            }

            var reason = failure.Text("error") ?? "the bundler failed";
            throw new JailDependencyException(
                $"Could not bundle {plan}: {CodeFrame.Printable(reason.AsSpan(0, Math.Min(reason.Length, 400)))}", failure.AsException());
        }

        var output = new FileInfo(project.PathOf("bundle.js"));
        if (output.Length > MaxBundleSize)
        {
            throw new JailDependencyException(
                $"Could not bundle {plan}: the bundle has {output.Length} bytes, and the most is {MaxBundleSize}.");
        }

        return await File.ReadAllTextAsync(output.FullName, token).ConfigureAwait(false);
    }

    private Task<ToolFailure?> RunBundlerAsync(DraftFolder project, string bundler, string? polyfills)
    {
        var aliases = plan.Installs.Where(install => install.IsAlias).ToDictionary(install => install.Folder, install => install.Name);
        var (core, known) = (NodeModules.ForPackages, NodeModules.Known);
        WriteJson(
            project.PathOf("job.json"),
            new { entries = plan.Entries, imported = plan.Imported, aliases, minify = options.Minify, core, known, polyfills });
        return _tools.NodeAsync(project, [bundler], token);
    }

    private async Task<IEnumerable<JailPackage>> PolyfillsInAsync(DraftFolder project)
    {
        var list = await File.ReadAllTextAsync(project.PathOf("polyfills.json"), token).ConfigureAwait(false);
        if (JsonSerializer.Deserialize<HashSet<string>>(list) is not { Count: > 0 } taken) return [];
        var tree = await LockFile.ReadAsync(cache.FolderOf(PinnedTool.Polyfills), token).ConfigureAwait(false);
        return tree.Packages.Where(package => taken.Contains($"{package.Name}@{package.Version}"));
    }

    private static void WriteJson(string path, object value) => File.WriteAllText(path, JsonSerializer.Serialize(value));
}
