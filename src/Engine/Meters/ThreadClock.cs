using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Jailed.Engines;

/// <summary>
/// The CPU time of the current thread, in <see cref="Stopwatch"/> ticks. A reading is a system call of about a microsecond.
/// </summary>
internal static partial class ThreadClock
{
    public static long Ticks(TimeSpan time) => (long)Math.Min(time.TotalSeconds * Stopwatch.Frequency, long.MaxValue / 4);

    public static TimeSpan Time(long ticks) => Stopwatch.GetElapsedTime(0, ticks);

    public static long Read()
    {
        if (OperatingSystem.IsWindows())
        {
            return GetThreadTimes(-2, out _, out _, out var kernel, out var user)
                ? Ticks(TimeSpan.FromTicks(kernel + user))
                : Stopwatch.GetTimestamp();
        }

        // Where there is no such clock, wall time stands in: stricter, never looser.
        var threadClockId = OperatingSystem.IsLinux() ? 3 : OperatingSystem.IsMacOS() ? 16 : -1;
        return threadClockId > 0 && ClockGetTime(threadClockId, out var time) == 0
            ? (long)((time.Seconds + time.Nanoseconds / 1e9) * Stopwatch.Frequency)
            : Stopwatch.GetTimestamp();
    }

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int ClockGetTime(int clock, out TimeSpec time);

    [LibraryImport("kernel32")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetThreadTimes(nint thread, out long created, out long exited, out long kernel, out long user);

    private readonly record struct TimeSpec(nint Seconds, nint Nanoseconds);
}
