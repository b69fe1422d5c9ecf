using System.Collections;
using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>An enumerable. It is enumerated once, only as far as the script looks, and the items are the script's memory.</summary>
internal sealed class SequenceView(HostBridge bridge, object target, HostType type, in Place place) : ArrayView(bridge, target, type, place)
{
    private const long HeapMargin = 64 << 20;
    private const long HeapCheckInterval = 4 << 20;

    private readonly List<JsValue> _items = [];
    private IEnumerator? _enumerator;
    private Func<ValueTask>? _close;
    private Exception? _failure;
    private bool _hasEnded;
    private bool _isMoving;
    private long _allocated;
    private long _heapAtStart = -1;
    private long _nextHeapCheck = HeapCheckInterval;

    protected override int Count
    {
        get
        {
            HasItem(int.MaxValue);
            return _items.Count;
        }
    }

    public override bool TryGetItem(int index, out JsValue value)
    {
        Sandbox.Poll();
        var found = HasItem(index);
        value = found ? _items[index] : Undefined;
        return found;
    }

    protected override bool HasItem(int index)
    {
        while (index >= _items.Count && !_hasEnded)
        {
            Advance();
        }

        return index < _items.Count;
    }

    private void Open()
    {
        // A second view would enumerate it again. One that the host's code produced is produced anew for each read anyway.
        if (!Place.IsProduced)
        {
            Bridge.Kept.Add(this);
        }

        _enumerator = Bridge.Gate.Run((IEnumerable)Target, static sequence => sequence.GetEnumerator(), Place);
        Bridge.Resources.Opened(_close = CloserOf(_enumerator as IDisposable));
    }

    private void Advance()
    {
        if (_isMoving)
        {
            throw Sandbox.TypeError($"{Place} is read by a callback that its own enumeration called.");
        }

        if (_enumerator is null && _failure is null)
        {
            Open();
        }

        object? item = null;
        _isMoving = true;
        try
        {
            _failure ??= Bridge.Gate.TryRun(_enumerator!, static items => items.MoveNext() ? items.Current : AsyncCursor.End, out item);
        }
        finally
        {
            _isMoving = false;
        }

        // After a failure an iterator claims to have ended, which would pass for a shorter sequence.
        if (_failure is not null)
        {
            throw Bridge.Gate.ToScript(_failure, Place);
        }

        if (item == AsyncCursor.End)
        {
            _hasEnded = true;
            Bridge.Resources.Closed(_close!);
            Bridge.Gate.Run(_enumerator as IDisposable, static items => items?.Dispose(), Place);
            return;
        }

        WatchHeap(Bridge.Gate.LastAllocation);
        var place = Place.Child(this, null, _items.Count);
        _items.Add(item is string ? Bridge.ReadToScript(item, place) : Bridge.MadeToScript(item, place));
    }

    // The meter does not look into the host's objects, and each item may be a large new one.
    private void WatchHeap(long allocated)
    {
        _allocated += allocated;
        if (_allocated < _nextHeapCheck)
        {
            return;
        }

        _nextHeapCheck = _allocated + HeapCheckInterval;
        var lastCollection = GC.GetGCMemoryInfo();
        var heap = lastCollection.HeapSizeBytes - lastCollection.FragmentedBytes;
        _heapAtStart = _heapAtStart < 0 ? heap : Math.Min(_heapAtStart, heap);
        if (Math.Min(_allocated, heap - _heapAtStart) - HeapMargin > Sandbox.Settings.MemoryLimit)
        {
            throw Bridge.Resources.OverLimit($"What the script has read from {Place}");
        }
    }

    // Static, so that an enumerator which is left open does not keep the items alive.
    private static Func<ValueTask> CloserOf(IDisposable? enumerator) => () =>
    {
        enumerator?.Dispose();
        return default;
    };
}
