namespace Jailed.Npm;

/// <summary>A script that is embedded in this assembly, with the pinned npm packages that it needs.</summary>
internal sealed class PinnedTool
{
    private readonly string _title;
    private readonly string _script;
    private readonly string _probe;

    private PinnedTool(string name, string title, string script, string probe) =>
        (Name, _title, _script, _probe) = (name, title, script, probe);

    public static PinnedTool Bundler { get; } =
        new("bundler", "esbuild, the bundler", "bundle.cjs", "require('esbuild').transformSync('')");

    public static PinnedTool Eraser { get; } =
        new("eraser", "ts-blank-space, the eraser of types", "erase.mjs", "import('ts-blank-space')");

    public string Name { get; }

    /// <summary>Changes whenever the tool does, so that what an older one made is not reused.</summary>
    public string Identity => field ??= string.Concat(Files.Select(Read));

    private string[] Files => ["package.json", _script];

    /// <summary>Installs the tool unless the cache has it, and returns the path of its script.</summary>
    public async Task<string> InstallAsync(PackageCache cache, JailPackageOptions options, CancellationToken token)
    {
        var folder = cache.FolderOf(this);
        if (!Directory.Exists(folder)) await InstallAsync(folder, cache, options, token).ConfigureAwait(false);
        return Path.Join(folder, _script);
    }

    private async Task InstallAsync(string folder, PackageCache cache, JailPackageOptions options, CancellationToken token)
    {
        options.Progress?.Report($"Installing {_title}");
        var tools = new NodeTools(options);
        using var draft = cache.NewDraft();
        foreach (var file in Files) await File.WriteAllTextAsync(draft.PathOf(file), Read(file), token).ConfigureAwait(false);
        if (await tools.NpmAsync(draft, ["install", "--include=optional"], token).ConfigureAwait(false) is { } failure)
        {
            throw failure.CouldNotInstall(_title);
        }

        // npm passes over an optional dependency that fails to download, and esbuild's program is one.
        await File.WriteAllTextAsync(draft.PathOf("probe.cjs"), _probe, token).ConfigureAwait(false);
        if (await tools.NodeAsync(draft, ["probe.cjs"], token).ConfigureAwait(false) is { } broken)
        {
            throw new JailDependencyException($"Could not install {_title}: it does not start.", broken.AsException());
        }

        try
        {
            Directory.Move(draft.Folder, folder);
        }
        catch (IOException) when (Directory.Exists(folder))
        {
            // Another process was quicker.
        }
    }

    private string Read(string file)
    {
        using var reader = new StreamReader(typeof(PinnedTool).Assembly.GetManifestResourceStream($"{Name}/{file}")!);
        return reader.ReadToEnd();
    }
}
