using Jailed.Engines;
using Jailed.HostValues;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>A view that is an async iterable and has no data. Each loop over it is a new pass, and no item is kept.</summary>
internal sealed class StreamView(HostBridge bridge, HostObject source, in Place place) : HostView(bridge, source, place)
{
    public override JsValue Get(JsValue property, JsValue receiver) => ReferenceEquals(property, GlobalSymbolRegistry.AsyncIterator)
        ? new NativeFunction(Sandbox, "[Symbol.asyncIterator]", _ => NewIterator())
        : base.Get(property, receiver);

    protected override HostKey KeyOf(JsValue key) => key.ToString();

    protected override bool TryRead(JsValue key, out JsValue value)
    {
        value = Undefined;
        return false;
    }

    protected override OwnPropertyProbe Probe(JsValue key) => OwnPropertyProbe.Missing;

    protected override List<JsValue> Keys() => [];

    private JsObject NewIterator()
    {
        var pass = (HostObject)Bridge.Gate.Call(Source, HostObject.Itself, [], Place)!;
        var place = Place.Alone();
        var iterator = Sandbox.NewObject(Sandbox.Intrinsics.AsyncIteratorMembers);
        Define(HostStream.Next, _ => Step(pass, place, HostStream.Next, Undefined));
        Define(HostStream.Return, given => Step(pass, place, HostStream.Return, given.At(0)));
        return iterator;

        void Define(string name, Func<JsValue[], JsValue> body) =>
            iterator.DefineOwnProperty(name, new(new NativeFunction(Sandbox, name, body), PropertyFlag.NonEnumerable));
    }

    /// <summary>The last result has <paramref name="last"/> as its value.</summary>
    private JsValue Step(HostObject pass, Place place, string method, JsValue last) =>
        Bridge.Importer.PromiseFor((HostTask)Bridge.Gate.Call(pass, method, [], place)!, place, item => item == HostObject.End
            ? ListIterator.Result(Engine, last, isDone: true)
            : ListIterator.Result(Engine, Bridge.MadeToScript(item, place), isDone: false));
}
