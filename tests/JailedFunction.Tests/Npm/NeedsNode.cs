using System.Reflection;
using Jailed.Capabilities;

namespace Jailed.Tests.Npm;

/// <summary>The test registry serves the pinned esbuild from a folder that npm has filled beforehand.</summary>
internal static class NeedsNode
{
    public static string BundlerModules { get; } = typeof(NeedsNode).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "BundlerModules").Value;

    public static string ReasonToSkip =>
        !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("JAILED_REQUIRE_NODE")) ? null
        : ProgramFinder.Find("node") is null ? "It needs Node.js."
        : !Directory.Exists(Path.Join(BundlerModules, "esbuild")) ? "It needs esbuild: run 'npm install --no-package-lock --ignore-scripts' in src/Npm/Bundler."
        : null;
}

public sealed class NodeFactAttribute : FactAttribute
{
    public NodeFactAttribute() => Skip = NeedsNode.ReasonToSkip;
}

public sealed class NodeTheoryAttribute : TheoryAttribute
{
    public NodeTheoryAttribute() => Skip = NeedsNode.ReasonToSkip;
}
