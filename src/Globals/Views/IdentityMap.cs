using System.Runtime.CompilerServices;
using Jailed.Engines;
using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>
/// Gives each host value one view in a call. Entries start strong, which is cheap, and turn weak when memory matters:
/// a view that the script no longer holds can be replaced without its noticing.
/// </summary>
internal sealed class IdentityMap(HostBridge bridge) : IHoldsHostData
{
    private const long ReleaseInterval = 64 << 20;

    private Dictionary<Identity, JsValue> _strong = [];
    private Dictionary<int, WeakEntry>? _weakByHash;
    private ConditionalWeakTable<object, List<JsValue>>? _lasting;
    private long _releaseAt = GC.GetTotalAllocatedBytes() + ReleaseInterval;
    private int _pruneAt = 1024;

    public JsValue? Find(in Identity identity)
    {
        if (_strong.TryGetValue(identity, out var value) || _weakByHash is null)
        {
            return value;
        }

        for (var entry = _weakByHash.GetValueOrDefault(identity.GetHashCode()); entry is not null; entry = entry.Next)
        {
            if (entry.Slot == identity.Slot && entry.Value.TryGetTarget(out value) && entry.OwnerOf(value) == identity.Owner)
            {
                return value;
            }
        }

        return null;
    }

    public T Add<T>(in Identity identity, T value) where T : JsValue
    {
        _strong[identity] = value;
        return value;
    }

    /// <summary>A strong entry keeps alive what a getter or method built for just one read, which no meter sees.</summary>
    public void ReleaseIfDue()
    {
        if (GC.GetTotalAllocatedBytes() > _releaseAt)
        {
            Release();
        }
    }

    public void Release()
    {
        _releaseAt = GC.GetTotalAllocatedBytes() + ReleaseInterval;
        if (_strong.Count == 0)
        {
            return;
        }

        // A WeakMap is the one way to remember a view without holding it.
        var mayBeWeakKeys = bridge.Sandbox.Intrinsics.HasWeakCollections;
        _weakByHash ??= [];
        Prune(_weakByHash);
        foreach (var (identity, value) in _strong)
        {
            var hash = identity.GetHashCode();
            _weakByHash[hash] = new(identity, value) { Next = _weakByHash.GetValueOrDefault(hash) };
            if (mayBeWeakKeys && value is HostView view && !HoldsItems(view))
            {
                KeepWhileOwnerLives(identity.Owner, value);
            }
        }

        _strong = [];
    }

    private void KeepWhileOwnerLives(object owner, JsValue value) =>
        (_lasting ??= bridge.Gate.NewTable<object, List<JsValue>>()).GetOrCreateValue(owner).Add(value);

    // The items of a sequence are too many to keep out of the meter's sight.
    private static bool HoldsItems(HostView? view) => view is SequenceView || (view is not null && HoldsItems(view.Place.Parent));

    private void Prune(Dictionary<int, WeakEntry> entries)
    {
        if (entries.Count < _pruneAt)
        {
            return;
        }

        foreach (var (hash, first) in entries)
        {
            for (var entry = first; entry is not null; entry = entry.Next)
            {
                while (entry.Next is { IsAlive: false } dead)
                {
                    entry.Next = dead.Next;
                }
            }

            if (first is { IsAlive: false, Next: null })
            {
                entries.Remove(hash);
            }
        }

        _pruneAt = Math.Max(1024, 2 * entries.Count);
    }

    private sealed class WeakEntry(Identity identity, JsValue value)
    {
        // Most views know their owner, which saves a handle.
        private readonly WeakReference? _owner = (value as HostView)?.Source.Target == identity.Owner ? null : new(identity.Owner);

        public int Slot { get; } = identity.Slot;

        public WeakReference<JsValue> Value { get; } = new(value);

        public WeakEntry? Next { get; set; }

        public bool IsAlive => Value.TryGetTarget(out _);

        public object? OwnerOf(JsValue live) => _owner is null ? ((HostView)live).Source.Target : _owner.Target;
    }
}
