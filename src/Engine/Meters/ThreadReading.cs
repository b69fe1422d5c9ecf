using System.Diagnostics;
using System.Runtime;

namespace Jailed.Engines;

/// <summary>
/// A thread's clocks at one moment, in <see cref="Stopwatch"/> ticks. .NET tells compilation and collection pauses in wall
/// time, and the pauses for the whole process, so neither can simply be taken from the thread's CPU time.
/// </summary>
internal readonly record struct ThreadReading(long Wall, long Cpu, TimeSpan Compiling, TimeSpan Paused, int FullCollections)
{
    public static readonly long Millisecond = Stopwatch.Frequency / 1000;

    public static ThreadReading Take()
    {
        var reading = WithoutCpu();
        return reading with { Cpu = ThreadClock.Read() };
    }

    /// <summary>All that needs no system call.</summary>
    public static ThreadReading WithoutCpu()
    {
        var compiling = JitInfo.GetCompilationTime(currentThread: true);
        var (paused, fullCollections) = (GC.GetTotalPauseDuration(), GC.CollectionCount(2));
        return new(Stopwatch.GetTimestamp(), 0, compiling, paused, fullCollections);
    }

    /// <summary>How the thread spent its CPU time since an earlier reading. The closer the two are, the better the split.</summary>
    public CpuSlice Since(in ThreadReading earlier)
    {
        var wall = Math.Max(1, Wall - earlier.Wall);
        var cpu = Math.Clamp(Cpu - earlier.Cpu, 0, wall);
        var compiling = Math.Min(ThreadClock.Ticks(Compiling - earlier.Compiling), wall);

        // The thread may have waited inside the compiler or outside it. Past a millisecond, the doubt is the script's.
        var evenShare = (long)Math.Ceiling(cpu * (1 - ((double)compiling / wall)));
        var used = Math.Max(cpu - compiling, Math.Min(evenShare, Millisecond));

        // .NET reports the pause that starts a background collection only when that collection ends.
        var isPauseUnknown = FullCollections != earlier.FullCollections && Paused == earlier.Paused;
        var paused = isPauseUnknown ? wall : ThreadClock.Ticks(Paused - earlier.Paused);

        // A thread that waits for another's collection uses no CPU. Only what does not fit between the pauses was spent in them.
        return new(used, Math.Clamp(cpu - (wall - paused), 0, used));
    }
}

/// <param name="Used">CPU time without JIT compilation.</param>
/// <param name="Collecting">The part of it in which this thread collected garbage.</param>
internal readonly record struct CpuSlice(long Used, long Collecting);
