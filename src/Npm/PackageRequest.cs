using System.Text.RegularExpressions;

namespace Jailed.Npm;

/// <summary>A specifier taken apart: <c>lodash@4/chunk</c> is the name lodash, the version 4 and the subpath /chunk.</summary>
/// <param name="Specifier">The text as the function has it.</param>
/// <param name="Name">The package.</param>
/// <param name="Version">A version, range or tag. Empty if there is none.</param>
/// <param name="Subpath">Empty, or a path that starts with a slash.</param>
internal sealed partial record PackageRequest(string Specifier, string Name, string Version, string Subpath)
{
    private const int MaxLength = 400;

    /// <summary>Whether the function itself asks for a version. The host's range does not count.</summary>
    public bool NamesVersion => Specifier.AsSpan(Name.Length).StartsWith('@');

    public static PackageRequest Parse(string specifier) => TryParse(specifier) ?? throw new JailDependencyException(
        $"{specifier.Quoted()} is not allowed: a package is named as name, "
        + "name@version or name@version/file. Aliases, paths, URLs and git sources are refused.");

    public static PackageRequest? TryParse(string? specifier)
    {
        if (specifier is not { Length: <= MaxLength } || Grammar().Match(specifier) is not { Success: true } match) return null;
        var request =
            new PackageRequest(specifier, match.Groups["name"].Value, match.Groups["version"].Value.Trim(), match.Groups["subpath"].Value);
        var parts = $"{request.Name}{request.Subpath}".Split('/');
        var staysInside = !parts.Any(part => part.EndsWith('.') || part.Equals("node_modules", StringComparison.OrdinalIgnoreCase));
        return staysInside && MeansRegistry(request.Version) ? request : null;
    }

    /// <summary>Whether npm reads a dependency's version text as a version, range or tag, and not as a place to fetch from.</summary>
    public static bool MeansRegistry(string version) => RegistryVersion().IsMatch(version.Trim());

    [GeneratedRegex(
        @"^(?<name>(@[A-Za-z0-9][A-Za-z0-9._-]*/[A-Za-z0-9_]|[A-Za-z0-9])[A-Za-z0-9._-]*)"
        + @"(@(?<version>[^/]+))?(?<subpath>(/[A-Za-z0-9._@+$-]+)*)\z")]
    private static partial Regex Grammar();

    // To npm, a leading dot is a folder and the ending of an archive is a file.
    [GeneratedRegex(@"^(?!\.)[A-Za-z0-9 .^~<>=|*+_-]*(?<!\.(?i:tgz|tar|tar.gz))\z")]
    private static partial Regex RegistryVersion();
}
