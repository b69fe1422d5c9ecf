namespace Jailed.Limits;

/// <summary>
/// Catches memory that only the native stack holds, which no walk can see: the operands of a deep recursion, say.
/// Only a collection can tell that from garbage, so this forces one when the process's heap has grown by a wide
/// margin while the script allocated as much. What survives is blamed on the script only as far as it must be its own.
/// </summary>
internal sealed class HeapBackstop(long limit)
{
    private const long Slack = 32 << 20;
    private readonly List<WeakReference> _tracked = [];
    private Baseline? _baseline;
    private long _lastCollectedAt;

    private long Margin => limit + Slack;

    public void Track(object value)
    {
        if (_tracked.Count == _tracked.Capacity) _tracked.RemoveAll(weak => !weak.IsAlive);
        _tracked.Add(new(value));
    }

    /// <summary>The stack is empty between stretches, so it holds nothing.</summary>
    public void EndStretch()
    {
        _baseline = null;
        _tracked.Clear();
    }

    public bool IsOverrun(HeapWalker walker, long scriptAllocated)
    {
        var (heap, everyone) = (GC.GetTotalMemory(false), GC.GetTotalAllocatedBytes());
        if (_baseline is not { } baseline || heap < baseline.Heap)
        {
            _baseline = new(heap, everyone, scriptAllocated);
            return false;
        }

        if (heap - baseline.Heap <= Margin || scriptAllocated - Math.Max(baseline.Script, _lastCollectedAt) <= Margin) return false;
        _lastCollectedAt = scriptAllocated;
        foreach (var generation in (ReadOnlySpan<int>)[1, GC.MaxGeneration])
        {
            GC.Collect(generation);
            if (GC.GetTotalMemory(false) - baseline.Heap <= Margin / 2) return false;
        }

        // Large values that built-ins made are known one by one. For the rest, assume that all which other threads
        // and host methods allocated is still alive.
        foreach (var weak in _tracked) walker.Add(weak.Target);
        var othersAllocated = everyone - baseline.Everyone - (scriptAllocated - baseline.Script);
        return GC.GetTotalMemory(false) - baseline.Heap - othersAllocated > Margin || walker.Finish() > limit;
    }

    private readonly record struct Baseline(long Heap, long Everyone, long Script);
}
