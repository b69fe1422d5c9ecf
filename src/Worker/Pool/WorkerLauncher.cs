using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Extensions.Logging;

namespace Jailed.Workers;

/// <summary>The command that runs this library as a program, on the runtime that the host itself uses.</summary>
internal sealed class WorkerLauncher
{
    private readonly string _dotnet;
    private readonly string _library = FileOf(typeof(WorkerLauncher).Assembly);
    private readonly string[] _dependencies = [FileOf(typeof(Jint.Engine).Assembly), FileOf(typeof(Acornima.Parser).Assembly), FileOf(typeof(ILogger).Assembly)];

    /// <exception cref="JailWorkerException">The program or one of the libraries is not there.</exception>
    public WorkerLauncher(string? dotnetPath)
    {
        _dotnet = Path.GetFullPath(dotnetPath ?? Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "../../..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));
        if (File.Exists(_dotnet)) return;
        throw new JailWorkerException(dotnetPath is not null
            ? $"Workers cannot start: DotnetPath is '{_dotnet}', and there is no such file."
            : "Workers cannot start: this application's runtime has no 'dotnet' program, as when it is self-contained. Install .NET and set JailWorkerPoolOptions.DotnetPath.");
    }

    /// <summary>Writes the runtime's configuration into a new private folder, which the caller removes once the worker has read it.</summary>
    public ProcessStartInfo Prepare(out DirectoryInfo folder)
    {
        folder = Directory.CreateTempSubdirectory("jailed-");
        var (configuration, dependencies) = (Path.Join(folder.FullName, "worker.runtimeconfig.json"), Path.Join(folder.FullName, "worker.deps.json"));
        File.WriteAllText(configuration, Configuration());

        // An empty list, or the runtime would take every library in the host's folder.
        File.WriteAllText(dependencies, """{ "runtimeTarget": { "name": "worker" }, "targets": { "worker": {} }, "libraries": {} }""");
        var start = new ProcessStartInfo(_dotnet, ["exec", "--runtimeconfig", configuration, "--depsfile", dependencies, _library, configuration, dependencies, .. _dependencies])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            CreateNoWindow = true,
            WorkingDirectory = Path.GetPathRoot(_dotnet),
        };
        start.Environment.Clear();
        foreach (var (name, value) in WorkerEnvironment.Create()) start.Environment[name] = value;
        return start;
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
                "configProperties": {
                  "System.Diagnostics.Tracing.EventSource.IsSupported": false
                }
              }
            }
            """;
    }

    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "An empty location is reported.")]
    private static string FileOf(Assembly assembly) => assembly.Location is { Length: > 0 } path ? path : throw new JailWorkerException(
        $"Workers cannot start: {assembly.GetName().Name}.dll is not a file on disk. In a single-file application, set IncludeAllContentForSelfExtract.");
}
