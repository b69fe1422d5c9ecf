using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Jailed.Workers;

namespace Jailed.Tests.Workers;

public sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = Libc.IsSupported ? null : "It needs Linux on x64 or arm64.";
}

/// <summary>Handles the processes that the tests have started.</summary>
internal static class Processes
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>Runs the probe to its end, and gives the lines that it printed.</summary>
    public static async Task<string[]> ProbeAsync(string[] arguments, Action<ProcessStartInfo> adjust)
    {
        using var probe = StartProbe(arguments, adjust);
        var report = await probe.StandardOutput.ReadToEndAsync().WaitAsync(Patience);
        return report.Split('\n')[..^1];
    }

    public static Process StartProbe(params string[] arguments) => StartProbe(arguments, _ => { });

    public static Process StartProbe(string[] arguments, Action<ProcessStartInfo> adjust)
    {
        var start = new ProcessStartInfo(
            Path.GetFullPath(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet")),
            [Path.Join(AppContext.BaseDirectory, "JailedFunction.WorkerProbe.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
        };
        adjust(start);
        return Process.Start(start);
    }

    public static void Kill(int id) => Record.Exception(() =>
    {
        using var process = Process.GetProcessById(id);
        process.Kill();
    });

    /// <summary>Stops it as a hole in a limit would: it lives on, and answers nothing.</summary>
    public static void Freeze(int id) => Signal(id, "STOP");

    public static void Signal(int id, string signal)
    {
        using var kill = Process.Start("/bin/sh", ["-c", "kill -$0 $1", signal, id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    /// <summary>An orphan that nobody has reaped is not running.</summary>
    public static bool IsRunning(int id) => Record.Exception(() =>
    {
        using var process = Process.GetProcessById(id);
        Assert.False(OperatingSystem.IsLinux() ? File.ReadAllText($"/proc/{id}/status").Contains("zombie", StringComparison.Ordinal) : process.HasExited);
    }) is null;

    public static async Task Until(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!condition()) await Task.Delay(5, patience.Token);
    }
}
