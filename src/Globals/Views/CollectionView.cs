using System.Collections;
using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>A set, a queue or another collection that knows its size but has no indexer. It is read through a snapshot.</summary>
internal sealed class CollectionView(HostBridge bridge, object target, HostType type, in Place place) : ArrayView(bridge, target, type, place)
{
    // A reference and perhaps a box.
    private const int ItemSize = 32;

    private object?[]? _items;
    private int _hostCalls;

    protected override int Count => Math.Max(0, Bridge.Gate.Run(Target, Shape.Type.Count!, Place));

    public override bool TryGetItem(int index, out JsValue value)
    {
        // A host method may have changed it. A pass that is under way notices only a change of size.
        var count = Count;
        if (_items is null || _items.Length != count || (index == 0 && _hostCalls != Bridge.HostCalls))
        {
            Sandbox.Reserve((double)ItemSize * count);
            _hostCalls = Bridge.HostCalls;
            _items = Bridge.Gate.Run((Target, count), static source => ((IEnumerable)source.Target).Cast<object?>().Take(source.count).ToArray(), Place);
        }

        var found = index < _items.Length;
        value = found ? Bridge.ToScript(_items[index], Place.Child(this, null, index)) : Undefined;
        return found;
    }
}
