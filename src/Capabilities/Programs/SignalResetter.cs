using System.ComponentModel;
using System.Diagnostics;

namespace Jailed.Capabilities;

/// <summary>Gives a program default signals by way of GNU's <c>env</c>, where the framework starts it and cannot.</summary>
internal static class SignalResetter
{
    private const string Env = "/usr/bin/env";
    private const string Option = "--default-signal";
    private static readonly TimeSpan ProbeLimit = TimeSpan.FromSeconds(5);
    private static readonly Lazy<bool> IsInstalled = new(Probe);

    /// <summary>The same request if there is no such tool, or if it would take the path for a variable.</summary>
    public static ProgramRequest Around(ProgramRequest request) =>
        OperatingSystem.IsLinux() && !request.Path.Contains('=') && IsInstalled.Value
            ? request with { Path = Env, Arguments = [Option, request.Path, .. request.Arguments] }
            : request;

    private static bool Probe()
    {
        try
        {
            var start = new ProcessStartInfo(Env, [Option, "--version"]) { RedirectStandardOutput = true, RedirectStandardError = true };
            using var probe = Process.Start(start)!;
            return probe.WaitForExit(ProbeLimit) && probe.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
