using System.CommandLine;

namespace Jailed.Cli;

/// <summary>The flags that decide whether a source compiles: its globals and its packages.</summary>
internal sealed class CompileFlags
{
    private static readonly JailPackageOptions Defaults = new();
    private readonly Option<string> _globals = new("--globals")
    {
        HelpName = "JSON",
        Description = "An object whose keys are the function's globals, or @path to a file with one.",
    };
    private readonly Option<string[]> _dependencies = new("--allow-dependency")
    {
        HelpName = "NAME",
        Description = "An npm package that the function may require, with an optional @range. Repeatable.",
    };
    private readonly Option<bool> _anyDependency = new("--allow-any-dependency") { Description = "Allow every npm package." };
    private readonly Option<bool> _noMinify = new("--no-minify") { Description = "Keep the layout of packages' code." };
    private readonly Option<string> _cache = CacheOption();
    private readonly Option<string> _cacheSize = new("--cache-size")
    {
        HelpName = "MB",
        Description = $"How much of those bundles is kept, in MiB. {Defaults.MaxCacheSize >> 20} by default.",
    };

    private readonly Option<string>? _bundle;
    private readonly Terminal _terminal;

    public CompileFlags(Command command, Terminal terminal, bool takesBundle = true)
    {
        _terminal = terminal;
        foreach (var option in new Option[] { _globals, _dependencies, _anyDependency, _noMinify, _cache, _cacheSize }) command.Add(option);
        if (takesBundle)
        {
            const string Help = "Take packages from a file that 'jailed bundle' wrote. It needs no Node.";
            command.Add(_bundle = new("--bundle") { HelpName = "FILE", Description = Help });
        }
    }

    public static Argument<string> FileArgument() =>
        new("FILE") { Description = "A file with one JavaScript function, or - for standard input." };

    public static Option<string> CacheOption() =>
        new("--cache") { HelpName = "FOLDER", Description = "Where bundles of npm packages are kept." };

    public Dictionary<string, object?> Globals(ParseResult parsed, InputReader input) => input.ReadGlobals(parsed.GetValue(_globals));

    /// <summary>The options for a file, with its packages installed if they must be.</summary>
    public async Task<JailOptions> CompleteAsync(
        JailOptions options, ParseResult parsed, SourceFile file, IEnumerable<string> globalNames, CancellationToken token)
    {
        options = options with { FileName = file.Name };
        var installs = _bundle is null || parsed.GetValue(_anyDependency) || parsed.GetValue(_dependencies) is [_, ..];
        if (_bundle is not null && parsed.GetValue(_bundle) is { } path)
        {
            if (installs)
            {
                throw new UsageException(
                    "--bundle already holds the packages, so it does not go with --allow-dependency or --allow-any-dependency.");
            }

            return options with { Bundle = InputReader.OnFile(path, () => JailBundle.Load(path)) };
        }

        return installs ? options with { Bundle = await InstallAsync(options, parsed, file, globalNames, token) } : options;
    }

    private Task<JailBundle> InstallAsync(
        JailOptions options, ParseResult parsed, SourceFile file, IEnumerable<string> globalNames, CancellationToken token) =>
        new JailPackages(new()
        {
            Allowed = parsed.GetValue(_dependencies) ?? [],
            AllowAny = parsed.GetValue(_anyDependency),
            CacheFolder = parsed.GetValue(_cache),
            MaxCacheSize = CallFlags.Count(parsed, _cacheSize, 1 << 20) << 20 ?? Defaults.MaxCacheSize,
            Minify = !parsed.GetValue(_noMinify),
            Progress = _terminal,
        }).BundleAsync(file.Text, globalNames, options, token);
}
