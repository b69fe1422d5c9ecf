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

    // Most entries are views of objects, which know their own identity. A set of them is half the size of a dictionary.
    private HashSet<HostView>.AlternateLookup<Identity> _views = NewViews();
    private Dictionary<Identity, JsValue>? _others;
    private Dictionary<int, WeakEntry>? _weakByHash;
    private ConditionalWeakTable<object, List<HostView>>? _lasting;
    private long _releaseAt = GC.GetTotalAllocatedBytes() + ReleaseInterval;
    private int _pruneAt = 1024;

    public JsValue? Find(in Identity identity)
    {
        if (_views.TryGetValue(identity, out var view)) return view;
        JsValue? value = null;
        if (_others?.TryGetValue(identity, out value) == true || _weakByHash is null) return value;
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
        if (value is HostView view && ByTarget.IdentityOf(view).Equals(identity)) _views.Set.Add(view);
        else (_others ??= [])[identity] = value;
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
        if (_views.Set.Count == 0 && _others is null) return;
        Prune(_weakByHash ??= []);
        foreach (var view in _views.Set) Weaken(ByTarget.IdentityOf(view), view);
        foreach (var (identity, value) in _others ?? []) Weaken(identity, value);
        (_views, _others) = (NewViews(), null);
    }

    /// <summary>A view that lasts as long as the host's value holds what the script's WeakMaps have for it.</summary>
    public void ShowRoots(HeapWalker walker)
    {
        if (_lasting is null) return;
        foreach (var (_, views) in _lasting)
        {
            foreach (var view in views) walker.Add(HiddenState.Of(view));
        }
    }

    private static HashSet<HostView>.AlternateLookup<Identity> NewViews() =>
        new HashSet<HostView>(ByTarget.Instance).GetAlternateLookup<Identity>();

    private void Weaken(in Identity identity, JsValue value)
    {
        var hash = identity.GetHashCode();
        _weakByHash![hash] = new(identity, value) { Next = _weakByHash.GetValueOrDefault(hash) };

        // A WeakMap is the one way to remember a view without holding it.
        if (!bridge.Sandbox.Intrinsics.HasWeakCollections || value is not HostView view || HoldsItems(view)) return;
        (_lasting ??= bridge.Gate.NewTable<object, List<HostView>>()).GetOrCreateValue(identity.Owner).Add(view);
    }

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

    private sealed class ByTarget : IEqualityComparer<HostView>, IAlternateEqualityComparer<Identity, HostView>
    {
        public static readonly ByTarget Instance = new();

        public static Identity IdentityOf(HostView view) => Identity.Of(view.Source, view.Place.IsWritable);

        public bool Equals(HostView? one, HostView? other) => Equals(IdentityOf(one!), other!);

        public bool Equals(Identity identity, HostView view) => identity.Equals(IdentityOf(view));

        public int GetHashCode(HostView view) => IdentityOf(view).GetHashCode();

        public int GetHashCode(Identity identity) => identity.GetHashCode();

        public HostView Create(Identity identity) => throw new NotSupportedException();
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
