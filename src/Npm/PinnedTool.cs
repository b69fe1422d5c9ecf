namespace Jailed.Npm;

/// <summary>Pinned npm packages, with the scripts that use them, which are embedded in this assembly.</summary>
internal sealed class PinnedTool
{
    private readonly string _title;
    private readonly string _probe;
    private readonly string[] _scripts;

    private PinnedTool(string name, string title, string probe, params string[] scripts) =>
        (Name, _title, _probe, _scripts) = (name, title, probe, scripts);

    public static PinnedTool Bundler { get; } =
        new("bundler", "esbuild, the bundler", "require('esbuild').transformSync('')", "bundle.cjs", "built-ins.cjs", "owners.cjs");

    public static PinnedTool Polyfills { get; } = new("polyfills", "the polyfills of Node's modules", "require.resolve('readable-stream')");

    public static PinnedTool Eraser { get; } =
        new("eraser", "ts-blank-space, the eraser of types", "import('ts-blank-space')", "erase.mjs");

    public string Name { get; }

    /// <summary>Changes whenever the tool does, so that what an older one made is not reused.</summary>
    public string Identity => field ??= string.Concat(Files.Select(Read));

    private string[] Files => ["package.json", .. _scripts];

    /// <summary>Installs the tool unless the cache has it, and returns the path of its first script, or else its folder.</summary>
    public async Task<string> InstallAsync(PackageCache cache, JailPackageOptions options, CancellationToken token)
    {
        var folder = cache.FolderOf(this);
        if (!Directory.Exists(folder)) await InstallAsync(folder, cache, options, token).ConfigureAwait(false);
        return Path.Join(folder, _scripts.FirstOrDefault());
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
