using System.Collections;
using Jailed.HostValues;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An array or a list, read by index as it is at that moment.</summary>
internal sealed class ListView(HostBridge bridge, object target, HostType type, in Place place) : ArrayView(bridge, target, type, place)
{
    // An element, with the room that a list keeps for growing.
    private const int ElementSize = 32;

    private readonly ListAccess _access = type.List!;

    public override bool IsImmutable => Shape.Callable.Count == 0 && IsReadOnly;

    protected override int Count =>
        _access.IsStored ? _access.Count(Target) : Math.Max(0, Bridge.Gate.Run(this, static view => view._access.Count(view.Target), Place));

    private bool IsReadOnly => Bridge.Gate.Run(this, static view => view._access.IsReadOnly(view.Target), Place);

    public override bool TryGetItem(int index, out JsValue value)
    {
        Sandbox.Poll();
        if (index >= Count)
        {
            value = Undefined;
            return false;
        }

        var place = Place.Child(this, null, index);
        value = _access.IsStored ? Bridge.ToScript(Item(index, place), place) : Bridge.ReadToScript(Item(index, place), place);
        return true;
    }

    protected override void Write(JsValue key, JsValue value)
    {
        var index = IndexOf(key);
        if (IsReadOnly || (index < 0 && !CommonProperties.Length.Equals(key)))
        {
            throw Refusal(key, index < 0 ? "a host list has only elements" : "the host's list is read-only");
        }

        if (index < 0)
        {
            var length = TypeConverter.ToNumber(value);
            Resize(key, length >= 0 && length == (int)length ? (int)length : throw Sandbox.RangeError("Invalid array length"));
            return;
        }

        var place = Place.Child(this, null, index);
        var item = ToHost(key, value, _access.ElementType, index < Count ? Item(index, place) : null);
        if (index < Count)
        {
            Store(index, item);
            return;
        }

        // unshift and splice write the far end first.
        Resize(key, index);
        Append(key, item);
    }

    // A .NET list has no holes. pop, shift and splice delete elements only to cut them off next.
    protected override void Remove(JsValue key)
    {
        var index = IndexOf(key);
        if (index < 0)
        {
            throw Refusal(key, "a list always has a length");
        }

        RequireResizable(key);
        var removed = Item(index, Place);
        Store(index, null);
        Bridge.Resources.Hold(-SizeOf(removed));
    }

    private object? Item(int index, in Place place) => _access.IsStored
        ? Bridge.Gate.Read((this, index), static at => at.Item1._access.Get(at.Item1.Target, at.index), place)
        : Bridge.Gate.Run((this, index), static at => at.Item1._access.Get(at.Item1.Target, at.index), place);

    private void Store(int index, object? item) =>
        Bridge.Gate.Run((_access, Target, index, item), static write => write._access.Set(write.Target, write.index, write.item), Place.Child(this, null, index));

    private void Append(JsValue key, object? item)
    {
        RequireResizable(key);
        Bridge.Resources.Hold(ElementSize);
        Bridge.Gate.Run((_access, Target, item), static write => write._access.Add(write.Target, write.item), Place);
    }

    private void Resize(JsValue key, int length)
    {
        var count = Count;

        // Stops before the host's list has grown at all.
        Sandbox.Reserve(Math.Max(0, length - count) * (double)ElementSize);
        for (; count < length; count++)
        {
            Append(key, null);
        }

        while (count > length)
        {
            RequireResizable(key);
            var removed = Item(--count, Place);
            Bridge.Gate.Run((_access, Target, count), static write => write._access.RemoveAt(write.Target, write.count), Place);
            Bridge.Resources.Hold(-ElementSize - SizeOf(removed));
        }
    }

    private void RequireResizable(JsValue key)
    {
        if (IsReadOnly || Shape.Type.IsValueType || Bridge.Gate.Run(Target, static list => list is IList { IsFixedSize: true }, Place))
        {
            throw Refusal(key, "the length of a .NET array is fixed");
        }
    }
}
