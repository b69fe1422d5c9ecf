using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>
/// A sequence as an array. It is enumerated once, only as far as the script looks, and the items are the script's memory.
/// </summary>
internal sealed class SequenceView(HostBridge bridge, HostObject source, in Place place) : ArrayView(bridge, source, place)
{
    private readonly List<JsValue> _items = [];
    private HostObject? _pass;
    private bool _hasEnded;
    private bool _isMoving;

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
        var isFound = HasItem(index);
        value = isFound ? _items[index] : Undefined;
        return isFound;
    }

    protected override bool HasItem(int index)
    {
        while (index >= _items.Count && !_hasEnded)
        {
            var item = Next();
            var place = Place.Child(this, _items.Count);
            _hasEnded = item.IsMissing;
            if (!_hasEnded) _items.Add(item.Value is string ? Bridge.ToScript(item, place) : Bridge.MadeToScript(item.Value, place));
        }

        return index < _items.Count;
    }

    private Reading Next()
    {
        if (_isMoving) throw Sandbox.TypeError($"{Place} is read by a callback that its own enumeration called.");
        _isMoving = true;
        try
        {
            _pass ??= StartPass();
            return Bridge.Gate.Ask((_pass, _items.Count), static (call, at) => at._pass.Read(call, at.Count), Place);
        }
        finally
        {
            _isMoving = false;
        }
    }

    private HostObject StartPass()
    {
        // A second view would enumerate it again. One that the host's code produced is produced anew for each read anyway.
        if (!Place.IsProduced) Bridge.Kept.Add(this);
        return (HostObject)Bridge.Gate.Call(Source, HostObject.Itself, [], Place)!;
    }
}
