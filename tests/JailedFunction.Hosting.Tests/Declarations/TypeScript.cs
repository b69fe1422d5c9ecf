using System.Diagnostics;
using System.Reflection;

namespace Jailed.Hosting.Tests;

/// <summary>Runs the pinned <c>tsc</c>, from a folder that npm has filled beforehand.</summary>
internal static class TypeScript
{
    private static readonly string Compiler = typeof(TypeScript).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "TypeScript").Value;

    public static string ReasonToSkip =>
        !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("JAILED_REQUIRE_NODE")) ? null
        : !HasNode ? "It needs Node.js."
        : !File.Exists(Compiler) ? "It needs TypeScript: run 'npm install --no-package-lock --ignore-scripts' in tests/JailedFunction.Hosting.Tests."
        : null;

    private static bool HasNode =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Join(folder, OperatingSystem.IsWindows() ? "node.exe" : "node")));

    /// <summary>Fails unless the declarations and the functions check, with the settings that docs/editors.md gives.</summary>
    public static Task AssertAcceptsAsync(string declarations, params string[] functions) => CheckAsync(declarations, "js", functions);

    public static Task AssertAcceptsTypedAsync(string declarations, params string[] functions) => CheckAsync(declarations, "ts", functions);

    private static async Task CheckAsync(string declarations, string extension, string[] functions)
    {
        var folder = Directory.CreateTempSubdirectory("jailed-tsc-");
        try
        {
            await File.WriteAllTextAsync(Path.Join(folder.FullName, "host.d.ts"), declarations);
            await File.WriteAllTextAsync(Path.Join(folder.FullName, "jsconfig.json"), """
                { "compilerOptions": { "checkJs": true, "strict": true, "target": "esnext", "lib": ["esnext"], "types": [], "skipLibCheck": false, "skipDefaultLibCheck": true } }
                """);
            foreach (var (index, source) in functions.Index()) await File.WriteAllTextAsync(Path.Join(folder.FullName, $"function{index}.{extension}"), source);

            using var tsc = Process.Start(new ProcessStartInfo("node", [Compiler, "-p", "jsconfig.json"]) { WorkingDirectory = folder.FullName, RedirectStandardOutput = true });
            var errors = await tsc.StandardOutput.ReadToEndAsync();
            await tsc.WaitForExitAsync();
            Assert.True(tsc.ExitCode == 0, $"{errors}\n{declarations}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}

public sealed class TypeScriptFactAttribute : FactAttribute
{
    public TypeScriptFactAttribute() => Skip = TypeScript.ReasonToSkip;
}
