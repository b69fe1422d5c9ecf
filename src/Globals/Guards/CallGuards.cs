using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Guards for built-ins that take a callback, an iterable or a list of arguments.</summary>
internal static class CallGuards
{
    private const int MaxBoundName = 4096;
    private const int NegligibleList = 2048;

    public static JsValue[] With(this JsValue[] arguments, int index, JsValue value)
    {
        if (index < arguments.Length && ReferenceEquals(arguments[index], value)) return arguments;
        var copy = new JsValue[Math.Max(arguments.Length, index + 1)];
        Array.Fill(copy, JsValue.Undefined);
        arguments.CopyTo(copy, 0);
        copy[index] = value;
        return copy;
    }

    /// <summary>Scripts and guards poll when called. Jint's constructors and <c>parseInt</c> do not, and each call can take long.</summary>
    public static JsValue Polling(Sandbox sandbox, JsValue callback) => callback is Function function && !Polls(function)
        ? new ConstructorGuard(sandbox, function, static (guard, arguments, newTarget) => guard.RunOriginal(arguments, newTarget))
        : callback;

    public static JsValue CallingBack(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.CallOriginal(self, arguments is [not ScriptFunction, ..] ? arguments.With(0, Polling(guard.Sandbox, arguments[0])) : arguments);

    /// <summary>For a built-in that lists its receiver's elements, and keeps the list while it calls the script back.</summary>
    public static GuardBody KeepingList(GuardBody body) => (guard, self, arguments) =>
    {
        var bytes = self is JsArray array ? 8 * Growth.IndexCount(array) : Growth.BytesToList(self);
        if (bytes < NegligibleList) return body(guard, self, arguments);
        using var pin = new Pin(guard.Sandbox, new WorkingList((long)bytes));
        return body(guard, self, arguments);
    };

    /// <summary>For a built-in that reads a whole iterable, and builds its result where no measurement can see it.</summary>
    public static JsValue Draining(Guard guard, JsValue self, JsValue[] arguments)
    {
        List<JsValue> kept = [];
        using var pin = new Pin(guard.Sandbox, kept);
        if (arguments.Length > 1) arguments = arguments.With(1, Polling(guard.Sandbox, arguments[1]));
        return guard.CallOriginal(self, MeterIterable(guard.Sandbox, arguments, kept));
    }

    /// <summary>Its error leads to the constructor of <c>AggregateError</c>.</summary>
    public static JsValue PromiseAny(Guard guard, JsValue self, JsValue[] arguments)
    {
        guard.Sandbox.GuardConstructor("AggregateError");
        return Draining(guard, self, arguments);
    }

    public static JsValue ConstructDraining(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget)
    {
        List<JsValue> kept = [];
        using var pin = new Pin(guard.Sandbox, kept);
        if (arguments is [JsString text, ..]) arguments = arguments.With(0, TypeConverter.ToObject(guard.Sandbox.Realm, text));
        return guard.RunOriginal(MeterIterable(guard.Sandbox, arguments, kept), newTarget);
    }

    /// <summary>Each element goes through the guarded <c>add</c> or <c>set</c>, so only the half-built collection is out of sight.</summary>
    public static JsValue ConstructCollection(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget)
    {
        if (arguments.At(0).IsNullOrUndefined() || newTarget.IsUndefined()) return guard.RunOriginal(arguments, newTarget);
        var collection = (ObjectInstance)guard.RunOriginal([], newTarget);
        using var pin = new Pin(guard.Sandbox, collection);
        var isMap = collection is JsMap or JsWeakMap;
        var add = collection.Get(isMap ? "set" : "add") as ICallable ?? throw guard.Sandbox.TypeError($"{(isMap ? "set" : "add")} is not a function");
        IteratorGuards.ForEach(guard.Sandbox, arguments[0].GetIterator(guard.Sandbox.Realm), item => add.Call(collection, !isMap ? [item]
            : item is ObjectInstance entry ? [entry.Get(0), entry.Get(1)] : throw guard.Sandbox.TypeError("An entry must be an object, such as [key, value]")));
        return collection;
    }

    /// <summary>A set-like argument's <c>keys</c> can give the same long string without end.</summary>
    public static JsValue CombiningSets(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (self is JsSet set) guard.Sandbox.Reserve(48.0 * set.Size);
        return guard.CallOriginal(self, arguments is [ObjectInstance other, ..] ? [new SetLike(guard.Sandbox, other)] : arguments);
    }

    /// <summary><c>call</c> copies its arguments, and can be the function that it calls.</summary>
    public static JsValue Forwarding(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (arguments.Length < 128) return guard.CallOriginal(self, arguments);
        using var pin = new Pin(guard.Sandbox, arguments);
        return guard.CallOriginal(self, arguments);
    }

    public static GuardBody TakingList(int index) => (guard, self, arguments) => guard.CallOriginal(
        self, arguments.At(index) is ObjectInstance list ? arguments.With(index, ArrayGuards.Meter(guard.Sandbox, list, static length => 16 * length)) : arguments);

    /// <summary>Converting one argument can take milliseconds, and there can be millions.</summary>
    public static JsValue CoercingNumbers(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (arguments.Length <= 8 || Array.TrueForAll(arguments, argument => argument is JsNumber)) return guard.CallOriginal(self, arguments);
        return guard.CallOriginal(self, Array.ConvertAll(arguments, JsValue (argument) =>
        {
            guard.Sandbox.Poll();
            return JsNumber.Create(TypeConverter.ToNumber(argument));
        }));
    }

    /// <summary>Binding a bound function again and again makes no long chain, whose every level would copy the arguments and take stack.</summary>
    public static JsValue Bind(Guard guard, JsValue self, JsValue[] arguments)
    {
        var bound = (BindFunction)guard.CallOriginal(self, arguments);
        if (self is Function native && !Polls(native)) return Rebind(bound, Polling(guard.Sandbox, native), bound.BoundThis, bound.BoundArguments);
        if (self is not BindFunction { BoundTargetFunction: BindFunction { BoundTargetFunction: BindFunction } } inner) return bound;
        guard.Sandbox.Reserve(8.0 * (inner.BoundArguments.Length + arguments.Length));
        return Rebind(bound, inner.BoundTargetFunction, inner.BoundThis, [.. inner.BoundArguments, .. bound.BoundArguments]);
    }

    private static bool Polls(Function function) => function is not (Constructor or Jint.Native.Global.NumberParseFunction);

    private static BindFunction Rebind(BindFunction bound, JsValue target, JsValue self, JsValue[] arguments)
    {
        var result = new BindFunction(bound.Engine, bound.Engine.Realm, bound._prototype, (ObjectInstance)target, self, arguments);
        var name = bound.Get(CommonProperties.Name).ToString();
        result.DefineOwnProperty(CommonProperties.Length, bound.GetOwnProperty(CommonProperties.Length));
        result.DefineOwnProperty(CommonProperties.Name, new(name[..Math.Min(name.Length, MaxBoundName)], Jint.Runtime.Descriptors.PropertyFlag.Configurable));
        return result;
    }

    private static JsValue[] MeterIterable(Sandbox sandbox, JsValue[] arguments, List<JsValue> kept)
    {
        if (arguments.Length > 0) sandbox.Reserve(Growth.BytesToList(arguments[0]));
        return arguments is [ObjectInstance iterable, ..] ? arguments.With(0, new Metered(sandbox, iterable) { Kept = kept }) : arguments;
    }

    private sealed class SetLike(Sandbox sandbox, ObjectInstance target) : ObjectInstance(sandbox.Engine, ObjectClass.Object, InternalTypes.Object | InternalTypes.ExoticGet)
    {
        public override JsValue Get(JsValue property, JsValue receiver) => target.Get(property) is var value && value is ICallable method && property.ToString() != "size"
            ? new Jint.Runtime.Interop.ClrFunction(Engine, "", (_, arguments) => Call(method, arguments))
            : value;

        private JsValue Call(ICallable method, JsValue[] arguments)
        {
            sandbox.Poll();
            var result = method.Call(target, arguments);
            return arguments.Length == 0 && result is ObjectInstance iterator ? Metered.Iterator(sandbox, iterator) : result;
        }
    }
}
