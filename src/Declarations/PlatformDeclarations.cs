using Jailed.Globals;

namespace Jailed.Declarations;

/// <summary>
/// The web's and Node's APIs, from the files in Declarations/Platform. A file named web-… has types for the namespace
/// <see cref="Namespace"/>, and one named node-… has the body of a module.
/// </summary>
internal static class PlatformDeclarations
{
    public const string Namespace = "JailedPlatform";
    private const string Folder = "declarations/";

    /// <summary>A class has a type of its own name for its instances, and one that ends in Constructor for itself.</summary>
    public static IEnumerable<string> Global(string name) => char.IsUpper(name[0])
        ? [$"declare const {name}: {Namespace}.{name}Constructor;", $"type {name} = {Namespace}.{name};"]
        : [$"declare const {name}: {Namespace}.{char.ToUpperInvariant(name[0])}{name[1..]};"];

    public static string Types()
    {
        var files = typeof(PlatformDeclarations).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder + "web-", StringComparison.Ordinal));
        return $"declare namespace {Namespace} {TypeText.Block(files.Order(StringComparer.Ordinal).Select(Read))}";
    }

    /// <summary>Takes a name such as node:path, and declares the module and its parts, with and without the prefix.</summary>
    public static IEnumerable<string> Module(string name) =>
        PlatformNames.Parts.Where(part => part.StartsWith(name + "/", StringComparison.Ordinal)).Prepend(name).SelectMany(Declare);

    private static IEnumerable<string> Declare(string name) =>
    [
        $"declare module \"{name}\" {TypeText.Block([BodyOf(name)])}",
        $"declare module \"{name[PlatformNames.ModulePrefix.Length..]}\" {{ import all = require(\"{name}\"); export = all; }}",
    ];

    private static string BodyOf(string name) => PlatformNames.Parts.Contains(name) && name.Split('/') is [var whole, var member]
        ? $"const part: typeof import(\"{whole}\").{member}; export = part;"
        : Read(Folder + name.Replace(':', '-').Replace('/', '-') + ".d");

    private static string Read(string resource)
    {
        using var reader = new StreamReader(typeof(PlatformDeclarations).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n").TrimEnd();
    }
}
