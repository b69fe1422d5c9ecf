using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Native.TypedArray;
using Jint.Runtime;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>Guards for buffers and typed arrays, which allocate their whole length at once.</summary>
internal static class BufferGuards
{
    public static JsValue ConstructBuffer(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget) =>
        guard.RunOriginal(arguments.Length == 0 ? arguments : arguments.With(0, Length(guard.Sandbox, arguments[0], 1)), newTarget);

    public static JsValue Resizing(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.CallOriginal(self, arguments.Length == 0 ? arguments : [Length(guard.Sandbox, arguments[0], 1)]);

    public static JsValue ConstructTypedArray(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget)
    {
        var (sandbox, type) = (guard.Sandbox, (TypedArrayConstructor)guard.Original);
        if (newTarget.IsUndefined() || arguments is [] or [JsArrayBuffer, ..]) return guard.RunOriginal(arguments, newTarget);
        if (arguments[0] is not ObjectInstance source)
        {
            return guard.RunOriginal([Length(sandbox, arguments[0], type.ElementSize)], newTarget);
        }

        if (source is JsTypedArray other)
        {
            sandbox.Reserve((double)other.Length * type.ElementSize);
            if (type.HasElementsOf(other) || other.Length < 1 << 16) return guard.RunOriginal(arguments, newTarget);

            // Jint would convert all the elements without a poll.
            var copy = (JsTypedArray)guard.RunOriginal([other.Length], newTarget);
            for (var i = 0; i < other.Length; sandbox.Poll(), i++) copy[i] = other[i];
            return copy;
        }

        var items = ListOf(sandbox, source);
        using var pin = new Pin(sandbox, items);
        return guard.RunOriginal([Elements(sandbox, items, type.ElementSize)], newTarget);
    }

    public static JsValue From(Guard guard, JsValue self, JsValue[] arguments)
    {
        var mapper = arguments.At(1);
        if (!self.IsConstructor() || arguments.At(0).IsNullish || (!mapper.TakesCalls && !mapper.IsUndefined()))
        {
            return guard.CallOriginal(self, arguments);
        }

        var items = ListOf(guard.Sandbox, TypeConverter.ToObject(guard.Realm, arguments[0]));
        using var pin = new Pin(guard.Sandbox, items);
        return guard.CallOriginal(self, Elements(guard.Sandbox, items, 0), Storing(guard, mapper), arguments.At(2));
    }

    public static JsValue Of(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.CallOriginal(self, Array.ConvertAll(arguments, item => Stored(guard.Sandbox, item)));

    public static JsValue Map(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.CallOriginal(self, arguments is [{ TakesCalls: true } mapper, ..] ? arguments.With(0, Storing(guard, mapper)) : arguments);

    /// <summary>Jint collects the elements boxed.</summary>
    public static JsValue Filter(Guard guard, JsValue self, JsValue[] arguments)
    {
        guard.Sandbox.Reserve(Growth.BytesToList(self));
        return CallGuards.CallingBack(guard, self, arguments);
    }

    public static JsValue Fill(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.CallOriginal(self, arguments.Length == 0 ? arguments : arguments.With(0, Stored(guard.Sandbox, arguments[0])));

    public static JsValue Set(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (self is not JsTypedArray || arguments is not [ObjectInstance source, ..] || source is JsTypedArray)
        {
            return guard.CallOriginal(self, arguments);
        }

        return guard.CallOriginal(self, arguments.With(0, Elements(guard.Sandbox, source, 0)));
    }

    public static JsValue Copying(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (self is JsTypedArray view) guard.Sandbox.Reserve((double)view.Length * view.ElementSize);
        return guard.CallOriginal(self, arguments.Length > 1 ? arguments.With(1, Stored(guard.Sandbox, arguments[1])) : arguments);
    }

    public static JsValue ToText(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (self is JsTypedArray view) guard.Sandbox.Reserve(4.0 * view.Length);

        // Jint reads from the start of the buffer, wherever the view begins.
        if (self is JsTypedArray { TypeName: "Uint8Array", ByteOffset: > 0, Length: > 0 })
        {
            self = guard.Sandbox.NewBytes(ByteWindow.Of(self)!.Value.Bytes);
        }

        return guard.CallOriginal(self, arguments);
    }

    /// <summary>A length that no buffer can have is left to the built-in, whose <c>RangeError</c> a script may catch.</summary>
    private static JsValue Length(Sandbox sandbox, JsValue length, int elementSize)
    {
        if (length is ObjectInstance source) return new Converted(sandbox, source, primitive => Length(sandbox, primitive, elementSize));
        if (length is JsNumber or JsString && TypeConverter.ToNumber(length) * elementSize is <= int.MaxValue and var bytes)
        {
            sandbox.Reserve(bytes);
        }

        return length;
    }

    /// <summary>
    /// An iterable's values, which Jint would collect out of sight and convert without polling. An array-like stays as it is.
    /// </summary>
    private static ObjectInstance ListOf(Sandbox sandbox, ObjectInstance source)
    {
        if (source.MethodAt(GlobalSymbolRegistry.Iterator) is not { } iterate) return source;
        sandbox.Reserve(Growth.BytesToList(source));
        var list = new JsArray(sandbox.Engine);
        using var pin = new Pin(sandbox, list);
        for (var items = Iteration.Of(sandbox.Realm, source, iterate); items.NextValue() is { } item; sandbox.Poll()) list.Push(item);
        return list;
    }

    private static Metered Elements(Sandbox sandbox, ObjectInstance items, int elementSize) => new(sandbox, items)
    {
        HidesIterator = true,
        Cost = length => length * elementSize <= int.MaxValue ? length * elementSize : 0,
    };

    /// <summary>
    /// A value for an array. Jint converts a list of them with no poll, so one that can take long gets a stand-in that polls.
    /// </summary>
    private static JsValue Stored(Sandbox sandbox, JsValue value)
    {
        sandbox.Poll();
        return value switch
        {
            JsString { Length: > 1024 } text => new Converted(sandbox, TypeConverter.ToObject(sandbox.Realm, text), _ => text),
            ObjectInstance source => new Converted(sandbox, source, primitive => primitive),
            _ => value,
        };
    }

    private static ClrFunction Storing(Guard guard, JsValue mapper) => new(guard.Engine, "", (receiver, arguments) =>
        Stored(guard.Sandbox, mapper.IsUndefined() ? arguments[0] : mapper.CallDirectly(receiver, arguments)));
}
