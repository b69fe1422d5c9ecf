namespace Jailed.Runaway;

/// <summary>Other work in the process, which allocates until it is disposed.</summary>
internal sealed class NeighbourThread : IDisposable
{
    private static readonly Lazy<object[]> LargeHeap = new(() => [.. Enumerable.Range(0, 2_000_000).Select(_ => new object[2])]);
    private readonly Thread _thread;
    private volatile bool _isDone;

    public NeighbourThread(Neighbour kind)
    {
        if (kind == Neighbour.None) return;
        var slots = kind == Neighbour.Churning ? LargeHeap.Value : new object[1];
        _thread = new(() =>
        {
            for (var i = 0; !_isDone; i = (i + 7919) % slots.Length) slots[i] = new object[2];
        });
        _thread.Start();
    }

    public void Dispose()
    {
        _isDone = true;
        _thread?.Join();
    }
}
