namespace Jailed.Engines;

/// <summary>
/// Catches memory that only the native stack holds, which no walk can see: the operands of a deep recursion, say.
/// Only a collection can tell that from garbage, so this forces one when the script has allocated a wide margin and
/// as much is still on the heap. What survives is blamed on the script only as far as it must be its own. If other
/// threads have allocated too much to tell, a <see cref="Census"/> settles it at the next collection.
/// </summary>
internal sealed class HeapBackstop(long limit)
{
    private const long Slack = 32 << 20;
    private const int MaxPatience = 8;
    private readonly List<(WeakReference Value, long Bytes)> _large = [];
    private Baseline? _baseline;
    private long _lastCollectedAt;
    private Census? _census;

    /// <summary>Doubles with each full collection that finds nothing, since those pause the whole process.</summary>
    private int _patience = 1;

    private long Margin => limit + Slack;

    public void NoteLargeValue(object value, long bytes)
    {
        if (_large.Count == _large.Capacity) _large.RemoveAll(entry => !entry.Value.IsAlive);
        _large.Add((new(value), bytes));
    }

    public void NoteAllocation(object value) => _census?.Add(value);

    /// <summary>The stack is empty between stretches, so it holds nothing.</summary>
    public void EndStretch()
    {
        _baseline = null;
        _large.Clear();
        _census?.End();
        _census = null;
    }

    public bool IsOverrun(HeapWalker walker, long scriptAllocated)
    {
        var (heap, everyone) = (GC.GetTotalMemory(false), GC.GetTotalAllocatedBytes());
        if (_baseline is not { } baseline || heap < baseline.Heap) _baseline = baseline = new(heap, everyone, scriptAllocated);
        if ((scriptAllocated - _lastCollectedAt) / _patience <= Margin || !IsSuspect(baseline)) return false;

        _lastCollectedAt = scriptAllocated;
        GC.Collect(1);
        if (!IsSuspect(baseline)) return false;
        GC.Collect();

        // Assume that all which other threads and host methods allocated is still alive.
        var othersAllocated = everyone - baseline.Everyone - (scriptAllocated - baseline.Script);
        if (GC.GetTotalMemory(false) - baseline.Heap - othersAllocated > Margin) return true;

        // Large values that built-ins made are known one by one, whatever the neighbours do.
        foreach (var (value, _) in _large) walker.Add(value.Target);
        _census?.ShowSurvivors(walker);
        if (walker.Overflows()) return true;
        if (_census is null) _census = Census.Begin();
        else _patience = Math.Min(2 * _patience, MaxPatience);
        return false;
    }

    private bool IsSuspect(Baseline baseline) =>
        GC.GetTotalMemory(false) - baseline.Heap > Margin || _large.Sum(entry => entry.Value.IsAlive ? entry.Bytes : 0) > Margin;

    private readonly record struct Baseline(long Heap, long Everyone, long Script);
}
