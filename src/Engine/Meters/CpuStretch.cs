using System.Diagnostics;
using System.Runtime;
using static Jailed.Engines.ThreadReading;

namespace Jailed.Engines;

/// <summary>
/// The CPU time of one stretch on one thread, added up in slices of about a millisecond. Reading the thread's clock would
/// cost a third of a trivial call, so a stretch starts from a reading that the thread took within the last millisecond,
/// and errs in the script's favour by that much.
/// </summary>
internal struct CpuStretch
{
    private static readonly long LongestExcusedCollection = 2 * Stopwatch.Frequency;

    private long _start;
    private ThreadReading _sliceStart;
    private long _used;
    private long _cold;
    private long _collecting;
    private long _longestCollection;
    private long _lastCheck;
    private long _excused;
    private long _earliestOverrun;

    public static CpuStretch Begin(ScriptThread thread, long budget)
    {
        var reading = WithoutCpu();
        var now = reading.Wall;
        if (now - thread.ClockReadAt > Millisecond) (thread.ClockReading, thread.ClockReadAt) = (ThreadClock.Read(), now);
        return new()
        {
            _start = now,
            _sliceStart = reading with { Cpu = thread.ClockReading + (now - thread.ClockReadAt) },
            _lastCheck = now,
            _earliestOverrun = now + budget,
        };
    }

    public readonly long Start => _start;

    public readonly long Excused => _excused;

    /// <summary>The timestamp before which the budget cannot run out, since CPU time never outruns wall time.</summary>
    public readonly long EarliestOverrun => _earliestOverrun;

    /// <summary>CPU time without JIT compilation.</summary>
    public long Used(long now)
    {
        if (now - _start < Millisecond)
        {
            var compiling = JitInfo.GetCompilationTime(currentThread: true) - _sliceStart.Compiling;
            if (compiling == TimeSpan.Zero) return now - _start;
        }

        EndSlice();
        return _used;
    }

    /// <returns>The time since the check before.</returns>
    public long NoteCheck(long now)
    {
        if (now - _sliceStart.Wall >= Millisecond) EndSlice();
        var gap = now - _lastCheck;
        _lastCheck = now;
        return gap;
    }

    public void Excuse(long ticks) => (_excused, _earliestOverrun) = (_excused + ticks, _earliestOverrun + ticks);

    /// <param name="now">The current timestamp.</param>
    /// <param name="budget">The CPU time allowed.</param>
    /// <param name="ownShareOfHeap">
    /// From 0 to 1. A collection runs on whichever thread set it off, and its cost follows the whole heap, so the
    /// script pays only for its share of those on its thread.
    /// </param>
    public bool IsOver(long now, long budget, double ownShareOfHeap)
    {
        var used = Used(now);
        var cold = Math.Min(_cold, budget / 2);

        // Any script may be unlucky once. One that keeps setting off collections gets twice its budget and no more.
        var mostExcused = Math.Min(_longestCollection, LongestExcusedCollection) + budget - cold;
        var forOthers = Math.Min((long)(_collecting * (1 - ownShareOfHeap)), mostExcused);
        var left = budget - (used - _excused - cold - forOthers);
        _earliestOverrun = now + Math.Max(left, Millisecond);
        return left < 0;
    }

    private void EndSlice()
    {
        var reading = Take();
        var slice = reading.Since(_sliceStart);
        _sliceStart = reading;
        _used += slice.Used;
        _cold += ColdStart.ShareOf(slice.Used);
        _collecting += slice.Collecting;
        _longestCollection = Math.Max(_longestCollection, slice.Collecting);
    }
}
