using System.Diagnostics;
using System.Runtime;

namespace Jailed.Limits;

/// <summary>
/// The CPU time of one stretch on one thread. Reading the thread's clock would cost a third of a trivial call, so a
/// stretch starts from a reading that the thread took within the last millisecond, and errs in the script's favour by that much.
/// </summary>
internal struct CpuStretch
{
    private static readonly long Millisecond = Stopwatch.Frequency / 1000;
    private static readonly long MaxExcusedPauses = 2 * Stopwatch.Frequency;

    private long _start;
    private long _cpuAtStart;
    private TimeSpan _jitAtStart;
    private TimeSpan _pausesAtStart;
    private int _fullCollections;
    private long _lastCheck;
    private long _gapsWithFullCollection;
    private long _excused;
    private long _earliestOverrun;

    public static CpuStretch Begin(ScriptThread thread, long budget)
    {
        // What excuses time is read before the clocks, so that a pause in between is never charged.
        var (jit, pauses, fullCollections) = (JitInfo.GetCompilationTime(currentThread: true), GC.GetTotalPauseDuration(), GC.CollectionCount(2));
        var now = Stopwatch.GetTimestamp();
        if (now - thread.ClockReadAt > Millisecond) (thread.ClockReading, thread.ClockReadAt) = (ThreadClock.Read(), now);
        return new()
        {
            _start = now,
            _cpuAtStart = thread.ClockReading + (now - thread.ClockReadAt),
            _jitAtStart = jit,
            _pausesAtStart = pauses,
            _fullCollections = fullCollections,
            _lastCheck = now,
            _earliestOverrun = now + budget,
        };
    }

    public readonly long Start => _start;

    /// <summary>The timestamp before which the budget cannot run out, since CPU time never outruns wall time.</summary>
    public readonly long EarliestOverrun => _earliestOverrun;

    /// <summary>CPU time without JIT compilation.</summary>
    public readonly long Used(long now)
    {
        var wall = now - _start;
        var cpu = wall < Millisecond ? wall : Math.Min(wall, ThreadClock.Read() - _cpuAtStart);
        return Math.Max(0, cpu - ThreadClock.Ticks(JitInfo.GetCompilationTime(currentThread: true) - _jitAtStart));
    }

    /// <summary>.NET reports the pause that starts a background collection only when that ends, so such pauses are noted as they pass.</summary>
    /// <returns>The time since the check before.</returns>
    public long NoteCheck(long now)
    {
        var (fullCollections, gap) = (GC.CollectionCount(2), now - _lastCheck);
        if (fullCollections != _fullCollections) _gapsWithFullCollection += gap;
        (_fullCollections, _lastCheck) = (fullCollections, now);
        return gap;
    }

    public void Excuse(long ticks) => (_excused, _earliestOverrun) = (_excused + ticks, _earliestOverrun + ticks);

    /// <param name="now">The current timestamp.</param>
    /// <param name="budget">The CPU time allowed.</param>
    /// <param name="ownShareOfHeap">
    /// From 0 to 1. A collection runs on whichever thread set it off, and its cost follows the whole heap, so the
    /// script pays only for its share of the pauses.
    /// </param>
    public bool IsOver(long now, long budget, double ownShareOfHeap)
    {
        var pauses = Math.Max(ThreadClock.Ticks(GC.GetTotalPauseDuration() - _pausesAtStart), _gapsWithFullCollection);
        var left = budget - (Used(now) - _excused - (long)(Math.Min(pauses, MaxExcusedPauses) * (1 - ownShareOfHeap)));
        _earliestOverrun = now + Math.Max(left, Millisecond);
        return left < 0;
    }
}
