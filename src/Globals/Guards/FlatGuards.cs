using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// Our <c>flat</c> and <c>flatMap</c>. Jint counts towards a poll within each array, so many short arrays that share their
/// children never poll.
/// </summary>
internal static class FlatGuards
{
    public static JsValue Flat(Guard guard, JsValue self, JsValue[] arguments)
    {
        var source = ArrayLike.ToRead(guard.Realm, self);
        var length = source.ReadLength();
        var depth = arguments.At(0).IsUndefined() ? 1 : TypeConverter.ToIntegerOrInfinity(arguments[0]);
        return Flatten(guard.Sandbox, source, length, depth, null);
    }

    public static JsValue FlatMap(Guard guard, JsValue self, JsValue[] arguments)
    {
        var source = ArrayLike.ToRead(guard.Realm, self);
        var length = source.ReadLength();
        var (mapper, receiver) = (arguments.At(0).RequireCallable(guard.Realm), arguments.At(1));
        return Flatten(guard.Sandbox, source, length, 1, (value, index) => mapper.CallDirectly(receiver, value, index, source.Target));
    }

    private static ObjectInstance Flatten(Sandbox sandbox, ArrayLike source, ulong length, double depth, Func<JsValue, ulong, JsValue>? map)
    {
        var result = sandbox.Intrinsics.Array.OfSpecies(source.Target, 0);
        using var pin = new Pin(sandbox, result);
        var (target, count) = (ArrayLike.ToWrite(result), 0UL);
        Append(source, length, depth, map);
        if (result is JsArray) target.SetLength(count);
        return result;

        void Append(ArrayLike items, ulong itemCount, double levels, Func<JsValue, ulong, JsValue>? mapItem)
        {
            sandbox.EnsureStack();
            for (ulong index = 0; index < itemCount; index++)
            {
                sandbox.Poll();
                if (!items.TryGet(index, out var value)) continue;
                value = mapItem?.Invoke(value, index) ?? value;
                if (levels > 0 && value.IsAnyArray)
                {
                    var inner = ArrayLike.ToRead((ObjectInstance)value);
                    Append(inner, inner.ReadLength(), levels - 1, null);
                }
                else
                {
                    target.Define(count++, value);
                }
            }
        }
    }
}
