using System.Reflection;
using Jailed.Capabilities;

namespace Jailed.Tests.Npm;

/// <summary>The test registry serves the pinned tools from folders that npm has filled beforehand.</summary>
internal static class NeedsNode
{
    public static string BundlerModules { get; } = Metadata(nameof(BundlerModules));

    public static string EraserModules { get; } = Metadata(nameof(EraserModules));

    public static string ReasonToSkip =>
        !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("JAILED_REQUIRE_NODE")) ? null
        : ProgramFinder.Find("node") is null ? "It needs Node.js."
        : !Directory.Exists(Path.Join(BundlerModules, "esbuild")) ? "It needs esbuild: run 'npm install --no-package-lock --ignore-scripts' in src/Npm/Bundler."
        : !Directory.Exists(Path.Join(EraserModules, "typescript")) ? "It needs TypeScript: run 'npm install --no-package-lock --ignore-scripts' in src/Npm/Eraser."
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
