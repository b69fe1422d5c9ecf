using System.Diagnostics;
using System.Reflection;
using System.Text;
using Microsoft.Extensions.Logging;

namespace Jailed.Workers;

/// <summary>The command that starts a worker on the runtime that the host itself uses.</summary>
internal abstract class WorkerLauncher
{
    /// <exception cref="JailWorkerException">The application was deployed in a way in which no worker can start.</exception>
    public static WorkerLauncher For(string? dotnetPath)
    {
        Assembly[] assemblies =
            [typeof(WorkerLauncher).Assembly, typeof(Jint.Engine).Assembly, typeof(Acornima.Parser).Assembly, typeof(ILogger).Assembly];
        string[] libraries = [.. assemblies.Select(Deployment.FileOf).OfType<string>()];
        var areFiles = libraries.Length == assemblies.Length;
        if (dotnetPath is not null)
        {
            var chosen = Path.GetFullPath(dotnetPath);
            if (!File.Exists(chosen)) throw CannotStart($"DotnetPath is '{chosen}', and there is no such file.");
            return areFiles
                ? new DotnetLauncher(chosen, libraries)
                : throw CannotStart("DotnetPath cannot run a library that is inside a single file. Leave it unset.");
        }

        var installed = Deployment.DotnetFolder is { } folder
            ? Path.Join(folder, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet")
            : null;
        return areFiles && File.Exists(installed) ? new DotnetLauncher(installed, libraries) : new ApplicationLauncher(libraries);
    }

    /// <param name="folder">A temporary folder that the caller removes once the worker has started, or null.</param>
    public abstract ProcessStartInfo Prepare(out DirectoryInfo? folder);

    protected static JailWorkerException CannotStart(string reason) => new("Workers cannot start: " + reason);

    protected static ProcessStartInfo Command(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            CreateNoWindow = true,
            WorkingDirectory = Path.GetPathRoot(program),
        };
        start.Environment.Clear();
        foreach (var (name, value) in WorkerEnvironment.Create()) start.Environment[name] = value;
        return start;
    }
}
