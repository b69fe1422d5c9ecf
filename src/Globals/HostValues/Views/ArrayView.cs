using Jint.Native;
using Jint.Native.Array;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals.HostValues;

/// <summary>A view that is an array without holes.</summary>
internal abstract class ArrayView : HostView
{
    // A JsString, its text and its place in the list.
    private const int KeySize = 72;

    protected ArrayView(HostBridge bridge, object target, HostType type, in Place place) : base(bridge, target, type.AsData, place) =>
        _prototype = bridge.Sandbox.Intrinsics.Array.PrototypeObject;

    public sealed override bool IsArrayLike => true;

    protected abstract int Count { get; }

    public sealed override uint GetLength() => (uint)Count;

    public abstract bool TryGetItem(int index, out JsValue value);

    /// <summary>The index that a key is, or -1. No .NET list is longer than an int can count.</summary>
    protected static int IndexOf(JsValue key) => ArrayInstance.IsArrayIndex(key, out var index) && index <= int.MaxValue ? (int)index : -1;

    protected virtual bool HasItem(int index) => index < Count;

    protected sealed override bool TryRead(JsValue key, out JsValue value)
    {
        if (IndexOf(key) is var index and >= 0)
        {
            return TryGetItem(index, out value);
        }

        var isLength = CommonProperties.Length.Equals(key);
        value = isLength ? JsNumber.Create(Count) : Undefined;
        return isLength;
    }

    protected sealed override OwnPropertyProbe Probe(JsValue key) => IndexOf(key) is var index and >= 0
        ? HasItem(index) ? OwnPropertyProbe.Enumerable : OwnPropertyProbe.Missing
        : CommonProperties.Length.Equals(key) ? OwnPropertyProbe.NonEnumerable : OwnPropertyProbe.Missing;

    protected sealed override List<JsValue> Keys()
    {
        var count = Count;
        Sandbox.Charge((double)KeySize * count);
        var keys = new List<JsValue>();
        for (var i = 0; i < count; i++)
        {
            Sandbox.Poll();
            keys.Add(JsString.Create(i));
        }

        keys.Add(CommonProperties.Length);
        return keys;
    }
}
