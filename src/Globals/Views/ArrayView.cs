using System.Diagnostics.CodeAnalysis;
using Jailed.Engines;
using Jailed.HostValues;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>A view that is an array without holes.</summary>
internal class ArrayView : HostView
{
    // A JsString, its text and its place in the list.
    private const int KeySize = 72;

    public ArrayView(HostBridge bridge, HostObject source, in Place place) : base(bridge, source, place) =>
        this.StoredPrototype = bridge.Sandbox.Intrinsics.Array.PrototypeObject;

    public sealed override bool ActsAsArray => true;

    protected virtual int Count => Bridge.Gate.Ask(Source, static (call, source) => source.Count(call), Place);

    protected sealed override uint ArrayLength => (uint)Count;

    // The arrays' own iterator asks for the length, which an endless sequence does not have, and makes a string of each index.
    public sealed override JsValue Get(JsValue property, JsValue receiver) =>
        ReferenceEquals(property, GlobalSymbolRegistry.Iterator) && ReferenceEquals(receiver, this)
            ? new NativeFunction(Sandbox, "values", _ => new Iterator(this), keeps: this)
            : base.Get(property, receiver);

    public virtual bool TryGetItem(int index, out JsValue value)
    {
        Sandbox.Poll();
        return TryReadChild(index, out value);
    }

    /// <summary>The index that a key is, or -1. No .NET list is longer than an int can count.</summary>
    protected static int IndexOf(JsValue key) => PropertyKeys.IsIndex(key, out var index) && index <= int.MaxValue ? (int)index : -1;

    protected virtual bool HasItem(int index) => index < Count;

    protected sealed override HostKey KeyOf(JsValue key) => IndexOf(key) is var index and >= 0 ? index : key.ToString();

    protected sealed override void Write(JsValue key, JsValue value)
    {
        if (PropertyKeys.Length.Equals(key))
        {
            var length = TypeConverter.ToNumber(value);
            value = length >= 0 && length == (int)length ? length : throw Sandbox.RangeError("Invalid array length");
        }

        base.Write(key, value);
    }

    protected sealed override bool TryRead(JsValue key, out JsValue value)
    {
        if (IndexOf(key) is var index and >= 0)
        {
            return TryGetItem(index, out value);
        }

        var isLength = PropertyKeys.Length.Equals(key);
        value = isLength ? JsNumber.Create(Count) : Undefined;
        return isLength;
    }

    protected sealed override OwnPropertyProbe Probe(JsValue key) => IndexOf(key) is var index and >= 0
        ? HasItem(index) ? OwnPropertyProbe.Enumerable : OwnPropertyProbe.Missing
        : PropertyKeys.Length.Equals(key) ? OwnPropertyProbe.NonEnumerable : OwnPropertyProbe.Missing;

    protected sealed override List<JsValue> Keys()
    {
        var count = Count;
        Sandbox.Reserve((double)KeySize * count);
        var keys = new List<JsValue>();
        for (var i = 0; i < count; i++)
        {
            Sandbox.Poll();
            keys.Add(PropertyKeys.OfIndex((ulong)i));
        }

        keys.Add(PropertyKeys.Length);
        return keys;
    }

    private sealed class Iterator(ArrayView list) : ListIterator(list.Engine)
    {
        private ArrayView? _unfinished = list;
        private int _position;

        protected override bool TryNext([NotNullWhen(true)] out JsValue? value)
        {
            if (_unfinished is not null && _unfinished.TryGetItem(_position, out value))
            {
                _position++;
                return true;
            }

            (_unfinished, value) = (null, null);
            return false;
        }
    }
}
