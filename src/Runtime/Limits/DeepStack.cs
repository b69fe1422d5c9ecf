using System.Diagnostics;

namespace Jailed.Limits;

/// <summary>
/// A runaway recursion pays for each new page of stack, for collections that scan it, and for unwinding it. Together that takes
/// about a default <see cref="JailOptions.SyncTimeout"/>, so without an allowance it would end as a timeout or as its
/// <c>RangeError</c> by chance.
/// </summary>
internal struct DeepStack
{
    private const int DeepFrom = 500;
    private const int LeastMove = 8;
    private static readonly long MaxAllowance = 3 * Stopwatch.Frequency / 10;

    private int _depth;
    private long _allowed;

    /// <summary>How much of the time since the last check went into moving up or down a deep stack.</summary>
    public long Allowance(int depth, long elapsed)
    {
        var isMovingDeep = Math.Max(depth, _depth) > DeepFrom && Math.Abs(depth - _depth) >= LeastMove;
        var allowance = isMovingDeep ? Math.Min(elapsed, MaxAllowance - _allowed) : 0;
        (_depth, _allowed) = (depth, _allowed + allowance);
        return allowance;
    }
}
