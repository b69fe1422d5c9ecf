using System.Collections;

namespace Jailed.HostValues;

/// <summary>An enumerable that has no count.</summary>
internal sealed class HostSequence(object target, ObjectShape shape) : ReflectedObject(target, shape)
{
    private static readonly HostShape PassShape = new(HostForm.Pass);

    public static HostKind? KindOf(Type type) => type.IsAssignableTo(typeof(IEnumerable))
        ? new(HostForm.Sequence, (_, value, shape) => new HostSequence(value, shape)) { Item = Generics.ItemOf(type) }
        : null;

    protected override object? CallItself(HostCall call, object?[] trees)
    {
        var pass = new Pass(call.Run((IEnumerable)Target, static sequence => sequence.GetEnumerator()));
        call.Opened(pass.Close);
        return pass;
    }

    private sealed class Pass(IEnumerator items) : HostObject(null, PassShape)
    {
        private const long HeapMargin = 64 << 20;
        private const long HeapCheckInterval = 4 << 20;

        private Exception? _failure;
        private bool _hasEnded;
        private long _allocated;
        private long _heapAtStart = long.MaxValue;
        private long _nextHeapCheck = HeapCheckInterval;

        public override Reading Read(HostCall call, HostKey key)
        {
            // After a failure an iterator claims to have ended, which would pass for a shorter sequence.
            if (_failure is not null) throw new HostCodeException(_failure);
            if (_hasEnded) return Reading.Missing;
            _failure = call.TryRun(items, static items => items.MoveNext() ? items.Current : End, out var item);
            if (_failure is null && item != End)
            {
                WatchHeap(call);
                return call.Computed(item);
            }

            if (_failure is null)
            {
                _hasEnded = true;
                call.Closed(Close);
                _failure = call.TryRun(this, static pass => pass.Dispose(), out _);
            }

            return Read(call, key);
        }

        public ValueTask Close()
        {
            Dispose();
            return default;
        }

        private bool Dispose()
        {
            (items as IDisposable)?.Dispose();
            return true;
        }

        // The meter does not look into the host's objects, and each item may be a large new one.
        private void WatchHeap(HostCall call)
        {
            _allocated += call.LastAllocation;
            if (_allocated < _nextHeapCheck) return;
            _nextHeapCheck = _allocated + HeapCheckInterval;
            var lastCollection = GC.GetGCMemoryInfo();
            var heap = lastCollection.HeapSizeBytes - lastCollection.FragmentedBytes;
            _heapAtStart = Math.Min(_heapAtStart, heap);
            if (Math.Min(_allocated, heap - _heapAtStart) - HeapMargin > call.Settings.MemoryLimit)
            {
                throw call.OverMemory("What the script has read from one of the host's sequences");
            }
        }
    }
}
