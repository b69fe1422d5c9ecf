using Jailed.HostValues;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;

namespace Jailed.Globals;

/// <summary>A view that is an async iterable and has no data. Each loop over it is a new pass, and no item is kept.</summary>
internal abstract class AsyncIterableView(HostBridge bridge, object target, HostType type, in Place place) : HostView(bridge, target, type.AsData, place)
{
    /// <summary>Takes one step of a pass, or ends it, and gives the promise. The last result has <paramref name="last"/> as its value.</summary>
    protected delegate JsValue Step(bool close, JsValue last);

    public sealed override JsValue Get(JsValue property, JsValue receiver) => ReferenceEquals(property, GlobalSymbolRegistry.AsyncIterator)
        ? new NativeFunction(Sandbox, "[Symbol.asyncIterator]", _ => NewIterator(StartPass()))
        : base.Get(property, receiver);

    protected abstract Step StartPass();

    protected sealed override bool TryRead(JsValue key, out JsValue value)
    {
        value = Undefined;
        return false;
    }

    protected sealed override OwnPropertyProbe Probe(JsValue key) => OwnPropertyProbe.Missing;

    protected sealed override List<JsValue> Keys() => [];

    private JsObject NewIterator(Step step)
    {
        var iterator = OrdinaryObjectCreate(_engine, Sandbox.Intrinsics.AsyncIteratorPrototype);
        iterator.CreateMethodProperty("next", new NativeFunction(Sandbox, "next", _ => step(close: false, Undefined)));
        iterator.CreateMethodProperty("return", new NativeFunction(Sandbox, "return", given => step(close: true, given is [var value, ..] ? value : Undefined)));
        return iterator;
    }
}
