using System.Collections;

namespace Jailed.HostValues;

/// <summary>A set, a queue or another collection that knows its size but has no indexer. It is read through a snapshot.</summary>
internal sealed class HostCollection(object target, ObjectShape shape, Func<object, int> counter) : ReflectedObject(target, shape)
{
    // A reference and perhaps a box.
    private const int ItemSize = 32;

    private object?[]? _items;
    private int _changes;

    public static HostKind? KindOf(Type type) => ListAccess.CounterFor(type) is { } counter
        ? new(HostForm.Array, (_, value, shape) => new HostCollection(value, shape, counter)) { Item = Generics.ItemOf(type) }
        : null;

    public override int Count(HostCall call) => Math.Max(0, call.Run(Target, counter));

    public override Reading Read(HostCall call, HostKey key)
    {
        if (key.Name is not null) return Reading.Missing;

        // A host method may have changed it. A loop that is under way notices only a change of size.
        var count = Count(call);
        if (_items is null || _items.Length != count || (key.Index == 0 && _changes != call.Changes))
        {
            call.Reserve((double)ItemSize * count);
            _changes = call.Changes;
            _items = call.Run((Target, count), static source => ((IEnumerable)source.Target).Cast<object?>().Take(source.count).ToArray());
        }

        return key.Index < _items.Length ? Reading.Stored(_items[key.Index]) : Reading.Missing;
    }
}
