using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Jailed.Workers;

/// <summary>Has <c>dotnet</c> run this library as a program, so that nothing of the application is in the worker.</summary>
/// <param name="dotnet">The program.</param>
/// <param name="libraries">This library's file, and then those that it needs.</param>
internal sealed class DotnetLauncher(string dotnet, string[] libraries) : WorkerLauncher
{
    /// <summary>An empty list, or the runtime would take every library in the host's folder.</summary>
    private const string NoDependencies = """{ "runtimeTarget": { "name": "worker" }, "targets": { "worker": {} }, "libraries": {} }""";

    public override ProcessStartInfo Prepare(out DirectoryInfo folder)
    {
        folder = Directory.CreateTempSubdirectory("jailed-");
        var configuration = Path.Join(folder.FullName, "worker.runtimeconfig.json");
        var dependencies = Path.Join(folder.FullName, "worker.deps.json");
        File.WriteAllText(configuration, Configuration());
        File.WriteAllText(dependencies, NoDependencies);
        return Command(dotnet, ["exec", "--runtimeconfig", configuration, "--depsfile", dependencies, libraries[0], .. libraries]);
    }

    private static string Configuration()
    {
        var version = Environment.Version;
        var folder = Path.GetFileName(Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory()));

        // A preview's version has a suffix that only its folder tells.
        var wanted = folder.StartsWith($"{version.ToString(3)}-", StringComparison.Ordinal) ? folder : $"{version.ToString(2)}.0";
        return $$"""
            {
              "runtimeOptions": {
                "framework": { "name": "Microsoft.NETCore.App", "version": "{{wanted}}" },
                "configProperties": { "System.Diagnostics.Tracing.EventSource.IsSupported": false }
              }
            }
            """;
    }
}
