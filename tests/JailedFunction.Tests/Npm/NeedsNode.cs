using System.Reflection;
using Jailed.Capabilities;
using Jailed.Tests.Support;

namespace Jailed.Tests.Npm;

/// <summary>The test registry serves the pinned tools from folders that npm has filled beforehand.</summary>
internal static class NeedsNode
{
    public static string BundlerModules { get; } = Metadata(nameof(BundlerModules));

    public static string EraserModules { get; } = Metadata(nameof(EraserModules));

    public static string PolyfillModules { get; } = Repository.PathOf("src", "Npm", "Polyfills", "node_modules");

    public static string PopularModules { get; } = Repository.PathOf("fixtures", "packages", "node_modules");

    public static string ReasonToSkip =>
        !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("JAILED_REQUIRE_NODE")) ? null
        : ProgramFinder.Find("node") is null ? "It needs Node.js."
        : !Directory.Exists(Path.Join(BundlerModules, "esbuild")) ? "It needs esbuild: run 'npm install --no-package-lock --ignore-scripts' in src/Npm/Bundler."
        : !Directory.Exists(Path.Join(EraserModules, "typescript")) ? "It needs TypeScript: run 'npm install --no-package-lock --ignore-scripts' in src/Npm/Eraser."
        : !Directory.Exists(PolyfillModules) ? "It needs the polyfills: run 'npm install --no-package-lock --ignore-scripts' in src/Npm/Polyfills."
        : !Directory.Exists(PopularModules) ? "It needs packages: run 'npm install --no-package-lock --ignore-scripts' in fixtures/packages."
        : null;

    private static string Metadata(string key) => typeof(NeedsNode).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value;
}

public sealed class NodeFactAttribute : FactAttribute
{
    public NodeFactAttribute() => Skip = NeedsNode.ReasonToSkip;
}

public sealed class NodeTheoryAttribute : TheoryAttribute
{
    public NodeTheoryAttribute() => Skip = NeedsNode.ReasonToSkip;
}
