using Jint.Native;
using Jint.Native.Iterator;
using Jint.Native.Object;
using Jint.Native.Symbol;

namespace Jailed.Globals.HostValues;

/// <summary>An IAsyncEnumerable, as an async iterable. Each loop over it is a new pass, and no item is kept.</summary>
internal sealed class AsyncSequenceView(HostBridge bridge, object target, HostType type, in Place place) : HostView(bridge, target, type.AsData, place)
{
    private static readonly AsyncAccess StepAccess = AsyncAccess.ForTask(typeof(Task<object?>))!;

    public override JsValue Get(JsValue property, JsValue receiver) => ReferenceEquals(property, GlobalSymbolRegistry.AsyncIterator)
        ? new NativeFunction(Sandbox, "[Symbol.asyncIterator]", _ => Open())
        : base.Get(property, receiver);

    protected override bool TryRead(JsValue key, out JsValue value)
    {
        value = Undefined;
        return false;
    }

    protected override OwnPropertyProbe Probe(JsValue key) => OwnPropertyProbe.Missing;

    protected override List<JsValue> Keys() => [];

    private JsObject Open()
    {
        var token = Sandbox.CallToken;
        var cursor = new AsyncCursor(Shape.Type.Async!.Items(Target, token).GetAsyncEnumerator(token));
        Func<ValueTask> close = () => new(cursor.CloseAsync());
        Bridge.Resources.Opened(close);
        var itemPlace = Place.Alone();

        JsValue Step(Func<AsyncCursor, Task<object?>> start, JsValue last)
        {
            Bridge.HostCalls++;
            var step = Bridge.Gate.Run(cursor, start, Place);
            return Sandbox.PromiseFor(step, () =>
            {
                if (!step.IsCompletedSuccessfully || step.Result == AsyncCursor.End)
                {
                    Bridge.Resources.Closed(close);
                }

                var item = Bridge.Gate.ResultOf(step, StepAccess, Place);
                return item == AsyncCursor.End
                    ? new IteratorResult(_engine, last, JsBoolean.True)
                    : new IteratorResult(_engine, Bridge.MadeToScript(item, itemPlace), JsBoolean.False);
            });
        }

        var iterator = OrdinaryObjectCreate(_engine, Sandbox.Intrinsics.AsyncIteratorPrototype);
        iterator.CreateMethodProperty("next", new NativeFunction(Sandbox, "next", _ => Step(static cursor => cursor.NextAsync(), Undefined)));
        iterator.CreateMethodProperty(
            "return", new NativeFunction(Sandbox, "return", given => Step(static cursor => cursor.CloseAsync(), given is [var value, ..] ? value : Undefined)));
        return iterator;
    }
}
