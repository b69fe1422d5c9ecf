using System.Diagnostics;

namespace Jailed.Engines;

/// <summary>
/// A runaway recursion pays for each new page of stack, for collections that scan it, and for unwinding it. Together that takes
/// about a default <see cref="Settings.SyncTimeout"/>, so without an allowance it would end as a timeout or as its
/// <c>RangeError</c> by chance.
/// </summary>
internal struct DeepStack
{
    private const int DeepFrom = 500;
    private const int LeastMove = 8;
    private const int NearlyFull = 512 << 10;
    private static readonly long MaxAllowance = 3 * Stopwatch.Frequency / 10;

    private int _depth;
    private bool _hasFilled;
    private long _spent;
    private long _allowed;

    /// <summary>The time that went into moving up or down a deep stack. It is excused only once that stack has run nearly full.</summary>
    public long Allowance(int depth, long elapsed)
    {
        var earlier = _depth;
        _depth = depth;
        if (Math.Max(depth, earlier) <= DeepFrom) return 0;
        if (Math.Abs(depth - earlier) >= LeastMove) _spent = Math.Min(_spent + elapsed, MaxAllowance);
        _hasFilled = _hasFilled || !ScriptThread.Current.HasStack(NearlyFull);
        var allowance = _hasFilled ? _spent - _allowed : 0;
        _allowed += allowance;
        return allowance;
    }
}
