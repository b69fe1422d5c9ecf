using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>Guards for arrays. Their cost follows <c>length</c>, which a sparse array or an array-like can claim for free.</summary>
internal static class ArrayGuards
{
    /// <summary>Jint gives an array below this length all of its slots at once.</summary>
    private const double DenseLimit = 1e7;
    private const int ShortRun = 1 << 16;

    /// <summary>
    /// Reserves for a value's length now, where that has no side effect and the work is one pass. Otherwise it is metered as it
    /// is read.
    /// </summary>
    public static JsValue Meter(Sandbox sandbox, JsValue value, Func<double, double> cost)
    {
        if (value is JsArray { IsPlain: true } array && (array.Length < 32 * ShortRun || IsDense(array)))
        {
            sandbox.Reserve(cost(array.Length));
            return value;
        }

        return value.IsNullish ? value : new Metered(sandbox, TypeConverter.ToObject(sandbox.Realm, value)) { Cost = cost };
    }

    public static bool IsDense(JsArray array) => array.IsPlain && array.Length <= array.Slots?.Length;

    public static JsValue Visiting(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (self is not JsArray { IsPlain: true }) Growth.CheckPrototypeChain(guard.Sandbox, self);
        return CallGuards.CallingBack(guard, self, arguments);
    }

    public static JsValue Rearranging(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (self is not JsArray array || !IsDense(array))
        {
            Growth.CheckPrototypeChain(guard.Sandbox, self);
            var length = self is JsArray sparse ? sparse.Length : Growth.IndexCount(self);
            guard.Sandbox.Reserve(8 * Math.Min(length, DenseLimit));
        }

        return guard.CallOriginal(self, arguments);
    }

    public static JsValue Copying(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.CallOriginal(Meter(guard.Sandbox, self, static length => length > uint.MaxValue ? 0 : 8 * length), arguments);

    /// <summary>Comparing with a long string or a BigInt is slow for each element.</summary>
    public static JsValue Searching(Guard guard, JsValue self, JsValue[] arguments)
    {
        var isQuick = arguments.At(0) is not (JsString { Length: > 256 } or JsBigInt)
            && self is JsArray { Length: < 16 * ShortRun } array
            && IsDense(array);
        if (isQuick || self.IsNullish) return guard.CallOriginal(self, arguments);
        return guard.CallOriginal(new Metered(guard.Sandbox, TypeConverter.ToObject(guard.Realm, self)), arguments);
    }

    public static JsValue Slice(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (start, end) = (arguments.At(0), arguments.At(1));
        var source = Meter(guard.Sandbox, self, length => SlotsFor(Position(end, length, length) - Position(start, length, 0)));
        return guard.CallOriginal(source, arguments);

        static double Position(JsValue index, double length, double fallback) =>
            index is JsNumber { Value: var at } && !double.IsNaN(at) ? Math.Clamp(at < 0 ? length + at : at, 0, length) : fallback;
    }

    public static JsValue Concat(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (total, isPlain) = (0.0, self is JsArray first && IsDense(first));
        foreach (var part in arguments)
        {
            total += part is JsArray array ? array.Length : 1;
            isPlain &= part is not ObjectInstance || (part is JsArray other && IsDense(other));
        }

        if (!isPlain) return ConcatEach(guard, TypeConverter.ToObject(guard.Realm, self), arguments);
        guard.Sandbox.Reserve(8 * (total + ((JsArray)self).Length));
        return guard.CallOriginal(self, arguments);
    }

    /// <summary>Ours, so that the half-built result counts as held.</summary>
    public static JsValue Map(Guard guard, JsValue self, JsValue[] arguments)
    {
        var source = ArrayLike.ToRead(guard.Realm, self);
        var length = source.ReadLength();
        var callback = arguments.At(0).RequireCallable(guard.Realm);
        guard.Sandbox.Reserve(SlotsFor(length));
        var result = guard.Sandbox.Intrinsics.Array.OfSpecies(source.Target, length);
        var target = ArrayLike.ToWrite(result);
        using var pin = new Pin(guard.Sandbox, result);
        var (invoker, receiver) = (new RepeatedCall(guard.Engine, callback, source.Target), arguments.At(1));
        for (ulong index = 0; index < length; index++)
        {
            var isPresent = source.TryGet(index, out var value);
            if (!isPresent || callback is not ScriptFunction) guard.Sandbox.Poll();
            if (isPresent) target.Define(index, invoker.Call(receiver, value, index));
        }

        invoker.Finish();
        return result;
    }

    public static JsValue From(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (sandbox, source, mapper) = (guard.Sandbox, arguments.At(0), arguments.At(1));
        sandbox.Reserve(Growth.BytesToList(source));
        if (source is JsArray array && IsDense(array) && mapper.IsUndefined() && array.IteratesAsBuiltIn)
        {
            return guard.CallOriginal(self, arguments);
        }

        if (ReferenceEquals(self, sandbox.Intrinsics.Array) && mapper is ScriptFunction fill && BareLength(source) is { } length)
        {
            return Generate(sandbox, length, fill, arguments.At(2));
        }

        // The list stands for the result, which is out of sight until it is whole.
        List<JsValue> kept = [];
        using var pin = new Pin(sandbox, kept);
        if (source is ObjectInstance items) arguments = arguments.With(0, new Metered(sandbox, items) { Cost = SlotsFor });
        if (!mapper.TakesCalls && !mapper.IsUndefined()) return guard.CallOriginal(self, arguments);
        var receiver = arguments.At(2);
        return guard.CallOriginal(self, arguments.With(1, new ClrFunction(sandbox.Engine, "", (_, item) =>
        {
            sandbox.Poll();
            kept.Add(mapper.TakesCalls ? mapper.CallDirectly(receiver, item) : item[0]);
            return kept[^1];
        })));
    }

    /// <summary>It takes a promise job for each element, and those poll. Only the first allocation needs a guard.</summary>
    public static JsValue FromAsync(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (arguments is [ObjectInstance items, ..]) arguments = arguments.With(0, new Metered(guard.Sandbox, items) { Cost = SlotsFor });
        return guard.CallOriginal(self, arguments);
    }

    /// <summary>The n of <c>{ length: n }</c>, the usual way to ask for n elements, if that is all that the object has.</summary>
    private static uint? BareLength(JsValue value) =>
        value is JsObject { InheritsNoIndexes: true } plain
        && plain.GetOwnPropertyKeys().Count == 1 && !plain.HasProperty(GlobalSymbolRegistry.Iterator)
        && plain.GetOwnProperty(PropertyKeys.Length) is var length
        && length.IsDataDescriptor()
        && length.Value is JsNumber { Value: >= 0 and < DenseLimit and var count }
            ? (uint)count
            : null;

    private static JsArray Generate(Sandbox sandbox, uint length, ScriptFunction element, JsValue receiver)
    {
        sandbox.Reserve(SlotsFor(length));
        var result = sandbox.Intrinsics.Array.OfLength(length);
        using var pin = new Pin(sandbox, result);
        var invoker = new RepeatedCall(sandbox.Engine, element);
        for (uint index = 0; index < length; index++) result.SetSlot(index, invoker.Call(receiver, JsValue.Undefined, index));
        invoker.Finish();
        return result;
    }

    private static double SlotsFor(double length) => length < DenseLimit ? 8 * length : 0;

    private static ObjectInstance ConcatEach(Guard guard, ObjectInstance first, JsValue[] rest)
    {
        var result = guard.Sandbox.Intrinsics.Array.OfSpecies(first, 0);
        var target = ArrayLike.ToWrite(result);
        using var pin = new Pin(guard.Sandbox, result);
        ulong count = 0;
        foreach (var part in (JsValue[])[first, .. rest])
        {
            guard.Sandbox.Poll();
            if (part is not ObjectInstance list || !list.SpreadsInConcat())
            {
                target.Define(count++, part);
                continue;
            }

            var source = ArrayLike.ToRead(list);
            var length = source.ReadLength();
            if (count + length > ArrayLike.MaxLength) throw guard.Sandbox.TypeError("Invalid array length");
            for (ulong index = 0; index < length; index++, count++)
            {
                guard.Sandbox.Poll();
                if (source.TryGet(index, out var value)) target.Define(count, value);
            }
        }

        target.SetLength(count);
        return result;
    }
}
