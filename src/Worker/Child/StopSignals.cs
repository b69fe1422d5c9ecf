using System.Runtime.InteropServices;

namespace Jailed.Workers;

/// <summary>
/// A service manager signals every process of a service at once. A worker must finish its call while the host drains,
/// and it ends when the host does.
/// </summary>
internal static partial class StopSignals
{
    private const int HangUp = 1;
    private const int Interrupt = 2;
    private const int Quit = 3;
    private const int Terminate = 15;
    private const nint Ignored = 1;

    public static void LeaveToHost()
    {
        // There a worker has a console of its own, which gets no signal that is meant for the host.
        if (OperatingSystem.IsWindows()) return;
        foreach (var signal in (ReadOnlySpan<int>)[HangUp, Interrupt, Quit, Terminate]) _ = Signal(signal, Ignored);
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int signal, nint handler);
}
