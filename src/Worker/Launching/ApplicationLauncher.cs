using System.Diagnostics;

namespace Jailed.Workers;

/// <summary>
/// Starts the application's own executable, where that is the only way to its runtime or to this library.
/// <c>StartupHook</c> takes the process over before any of the application's code runs.
/// </summary>
internal sealed class ApplicationLauncher : WorkerLauncher
{
    private readonly string _executable;
    private readonly string[] _libraries;

    /// <param name="libraries">The files of this library and of those that it needs, unless they are inside the executable.</param>
    public ApplicationLauncher(string[] libraries)
    {
        // The runtime would skip the hook in silence, and run the application a second time.
        if (AppContext.TryGetSwitch("System.StartupHookProvider.IsSupported", out var hasHooks) && !hasHooks)
        {
            throw CannotStart(
                "this application has startup hooks switched off, as trimming does. Set StartupHookSupport to true in its project.");
        }

        _libraries = libraries;
        _executable = Deployment.Executable
            ?? throw CannotStart(
                "this application has neither a 'dotnet' program nor an executable of its own. Set JailWorkerPoolOptions.DotnetPath.");
    }

    public override ProcessStartInfo Prepare(out DirectoryInfo? folder)
    {
        folder = null;

        // The worker wants at least one file, and a single file has no other.
        var start = Command(_executable, [_executable, .. _libraries]);
        Set("DOTNET_STARTUP_HOOKS", typeof(ApplicationLauncher).Assembly.GetName().Name);
        Set("DOTNET_ROOT", Deployment.DotnetFolder);
        Set("DOTNET_ROLL_FORWARD", Environment.GetEnvironmentVariable("DOTNET_ROLL_FORWARD"));
        Set("DOTNET_BUNDLE_EXTRACT_BASE_DIR", Deployment.ExtractionBase);
        return start;

        void Set(string name, string? value)
        {
            if (value is not null) start.Environment[name] = value;
        }
    }
}
