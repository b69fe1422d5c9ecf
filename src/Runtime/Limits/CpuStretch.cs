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

    private long _start;
    private long _cpuAtStart;
    private TimeSpan _jitAtStart;
    private TimeSpan _pausesAtStart;
    private long _excused;
    private long _earliestOverrun;

    public static CpuStretch Begin(ScriptThread thread, long now, long budget)
    {
        if (now - thread.ClockReadAt > Millisecond) (thread.ClockReading, thread.ClockReadAt) = (ThreadClock.Read(), now);
        return new()
        {
            _start = now,
            _cpuAtStart = thread.ClockReading + (now - thread.ClockReadAt),
            _jitAtStart = JitInfo.GetCompilationTime(currentThread: true),
            _pausesAtStart = GC.GetTotalPauseDuration(),
            _earliestOverrun = now + budget,
        };
    }

    /// <summary>The timestamp before which the budget cannot run out, since CPU time never outruns wall time.</summary>
    public readonly long EarliestOverrun => _earliestOverrun;

    /// <summary>CPU time without JIT compilation.</summary>
    public readonly long Used(long now)
    {
        var wall = now - _start;
        var cpu = wall < Millisecond ? wall : Math.Min(wall, ThreadClock.Read() - _cpuAtStart);
        return Math.Max(0, cpu - ThreadClock.Ticks(JitInfo.GetCompilationTime(currentThread: true) - _jitAtStart));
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
        var othersPauses = (long)(ThreadClock.Ticks(GC.GetTotalPauseDuration() - _pausesAtStart) * (1 - ownShareOfHeap));
        var left = budget - (Used(now) - _excused - Math.Min(othersPauses, 4 * budget));
        _earliestOverrun = now + Math.Max(left, Millisecond);
        return left < 0;
    }
}
