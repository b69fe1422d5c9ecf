using System.CommandLine;

namespace Jailed.Cli;

/// <summary>The flags that decide whether a source compiles: its form, its globals and its packages.</summary>
internal sealed class CompileFlags
{
    private static readonly JailPackageOptions Defaults = new();
    private readonly Option<string> _form = new("--form")
    {
        HelpName = "function|body|expression",
        Description = "What the source is. A function, or a module that exports one, by default.",
    };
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
        command.Add(_form);
        foreach (var option in new Option[] { _globals, _dependencies, _anyDependency, _noMinify, _cache, _cacheSize }) command.Add(option);
        if (takesBundle)
        {
            const string Help = "Take packages from a file that 'jailed bundle' wrote. It needs no Node.";
            command.Add(_bundle = new("--bundle") { HelpName = "FILE", Description = Help });
        }
    }

    public static Argument<string> FileArgument() =>
        new("FILE") { Description = "A JavaScript file, a TypeScript file named .ts, or - for standard input." };

    public static Option<string> CacheOption() =>
        new("--cache") { HelpName = "FOLDER", Description = "Where bundles of npm packages are kept." };

    public JailSourceForm Form(ParseResult parsed) => parsed.GetValue(_form)?.ToUpperInvariant() switch
    {
        null or "FUNCTION" => JailSourceForm.Function,
        "BODY" => JailSourceForm.Body,
        "EXPRESSION" => JailSourceForm.Expression,
        _ => throw new UsageException($"--form takes function, body or expression, and got '{parsed.GetValue(_form)}'."),
    };

    public Dictionary<string, object?> Globals(ParseResult parsed, InputReader input) => input.ReadGlobals(parsed.GetValue(_globals));

    /// <summary>The options for a file, with its packages installed and its types erased if they must be.</summary>
    public async Task<JailOptions> CompleteAsync(
        JailOptions options, ParseResult parsed, SourceFile file, IEnumerable<string> globalNames, CancellationToken token)
    {
        options = options with { FileName = file.Name, Form = Form(parsed) };
        var installs = _bundle is null || parsed.GetValue(_anyDependency) || parsed.GetValue(_dependencies) is [_, ..];
        var path = _bundle is null ? null : parsed.GetValue(_bundle);
        if (installs && path is not null)
        {
            throw new UsageException(
                "--bundle already holds the packages, so it does not go with --allow-dependency or --allow-any-dependency.");
        }

        if (installs) return options with { Bundle = await Packages(parsed).BundleAsync(file.Text, globalNames, options, token) };
        var bundle = path is null ? null : InputReader.OnFile(path, () => JailBundle.Load(path));
        if (file.IsTypeScript && bundle?.Erasure?.ApplyTo(file.Text) is null)
        {
            var erased = await Packages(parsed).EraseTypesAsync(file.Text, options, token);
            bundle = (bundle ?? JailBundle.Empty).With(TypeErasure.Of(file.Text, erased));
        }

        return options with { Bundle = bundle };
    }

    private JailPackages Packages(ParseResult parsed) => new(new()
    {
        Allowed = parsed.GetValue(_dependencies) ?? [],
        AllowAny = parsed.GetValue(_anyDependency),
        CacheFolder = parsed.GetValue(_cache),
        MaxCacheSize = CallFlags.Count(parsed, _cacheSize, 1 << 20) << 20 ?? Defaults.MaxCacheSize,
        Minify = !parsed.GetValue(_noMinify),
        Progress = _terminal,
    });
}
