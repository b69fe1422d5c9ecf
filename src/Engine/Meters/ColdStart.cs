using System.Diagnostics;

namespace Jailed.Engines;

/// <summary>
/// Until .NET has profiled the engine and compiled it again, scripts run up to twelve times slower. That takes about two
/// seconds of running them. Only stretches of over a millisecond count, since short ones leave the loops cold.
/// </summary>
internal static class ColdStart
{
    private static long _ticksLeft = 5 * Stopwatch.Frequency;

    /// <summary>The part of some CPU time that is put down to a cold engine.</summary>
    public static long ShareOf(long used)
    {
        if (Volatile.Read(ref _ticksLeft) <= 0) return 0;
        Interlocked.Add(ref _ticksLeft, -used);
        return used / 3;
    }
}
