using Jailed.HostValues;
using Jint.Native;
using Jint.Native.Iterator;

namespace Jailed.Globals;

/// <summary>An IAsyncEnumerable.</summary>
internal sealed class AsyncSequenceView(HostBridge bridge, object target, HostType type, in Place place) : AsyncIterableView(bridge, target, type, place)
{
    protected override Step StartPass()
    {
        var token = Sandbox.CallToken;
        var cursor = new AsyncCursor(Shape.Type.Async!.Items(Target, token).GetAsyncEnumerator(token));
        Func<ValueTask> dispose = () => new(cursor.CloseAsync());
        Bridge.Resources.Opened(dispose);
        var itemPlace = Place.Alone();
        return (close, last) =>
        {
            Bridge.HostCalls++;
            var step = Bridge.Gate.Run((cursor, close), static pass => pass.close ? pass.cursor.CloseAsync() : pass.cursor.NextAsync(), Place);
            return Sandbox.PromiseFor(step, () =>
            {
                if (!step.IsCompletedSuccessfully || step.Result == AsyncCursor.End)
                {
                    Bridge.Resources.Closed(dispose);
                }

                var item = Bridge.Gate.ResultOf(step, AsyncCursor.StepAccess, Place);
                return item == AsyncCursor.End
                    ? new IteratorResult(_engine, last, JsBoolean.True)
                    : new IteratorResult(_engine, Bridge.MadeToScript(item, itemPlace), JsBoolean.False);
            });
        };
    }
}
