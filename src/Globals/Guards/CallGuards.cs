using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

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
        guard.CallOriginal(
            self, arguments is [not ScriptFunction, ..] ? arguments.With(0, Polling(guard.Sandbox, arguments[0])) : arguments);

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

    /// <summary>
    /// Each element goes through the guarded <c>add</c> or <c>set</c>, so only the half-built collection is out of sight.
    /// </summary>
    public static JsValue ConstructCollection(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget)
    {
        if (arguments.At(0).IsNullish || newTarget.IsUndefined()) return guard.RunOriginal(arguments, newTarget);
        var collection = (ObjectInstance)guard.RunOriginal([], newTarget);
        using var pin = new Pin(guard.Sandbox, collection);
        var isMap = collection is JsMap or { IsWeakMap: true };
        var addName = isMap ? "set" : "add";
        var add = collection.Get(addName);
        if (!add.TakesCalls) throw guard.Sandbox.TypeError($"{addName} is not a function");
        var items = Iteration.Of(guard.Sandbox.Realm, arguments[0]);
        IteratorGuards.ForEach(guard.Sandbox, items, item => add.CallDirectly(collection, isMap ? KeyAndValue(guard, item) : [item]));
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

    public static GuardBody TakingList(int index) => (guard, self, arguments) =>
    {
        if (arguments.At(index) is not ObjectInstance list) return guard.CallOriginal(self, arguments);
        return guard.CallOriginal(self, arguments.With(index, ArrayGuards.Meter(guard.Sandbox, list, static length => 16 * length)));
    };

    /// <summary>Converting one argument can take milliseconds, and there can be millions.</summary>
    public static JsValue CoercingNumbers(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (arguments.Length <= 8 || Array.TrueForAll(arguments, argument => argument is JsNumber))
        {
            return guard.CallOriginal(self, arguments);
        }

        return guard.CallOriginal(self, Array.ConvertAll(arguments, JsValue (argument) =>
        {
            guard.Sandbox.Poll();
            return JsNumber.Create(TypeConverter.ToNumber(argument));
        }));
    }

    /// <summary>
    /// Binding a bound function again and again makes no long chain, whose every level would copy the arguments and take stack.
    /// </summary>
    public static JsValue Bind(Guard guard, JsValue self, JsValue[] arguments)
    {
        var bound = (BindFunction)guard.CallOriginal(self, arguments);
        if (self is Function native && !Polls(native))
        {
            return Rebind(guard, bound, Polling(guard.Sandbox, native), bound.BoundThis, bound.BoundArguments);
        }

        if (self is not BindFunction { BoundTargetFunction: BindFunction { BoundTargetFunction: BindFunction } } inner) return bound;
        guard.Sandbox.Reserve(8.0 * (inner.BoundArguments.Length + arguments.Length));
        return Rebind(guard, bound, inner.BoundTargetFunction, inner.BoundThis, [.. inner.BoundArguments, .. bound.BoundArguments]);
    }

    private static bool Polls(Function function) => function is not (Constructor or { ParsesNumbers: true });

    private static JsValue[] KeyAndValue(ConstructorGuard guard, JsValue item) => item is ObjectInstance entry
        ? [entry.Get(0), entry.Get(1)]
        : throw guard.Sandbox.TypeError("An entry must be an object, such as [key, value]");

    private static BindFunction Rebind(Guard guard, BindFunction bound, JsValue target, JsValue self, JsValue[] arguments)
    {
        var result = new BindFunction(guard.Engine, guard.Realm, bound.StoredPrototype, (ObjectInstance)target, self, arguments);
        var name = bound.Get(PropertyKeys.Name).ToString();
        result.DefineOwnProperty(PropertyKeys.Length, bound.GetOwnProperty(PropertyKeys.Length));
        result.DefineOwnProperty(PropertyKeys.Name, new(name[..Math.Min(name.Length, MaxBoundName)], PropertyFlag.Configurable));
        return result;
    }

    private static JsValue[] MeterIterable(Sandbox sandbox, JsValue[] arguments, List<JsValue> kept)
    {
        if (arguments.Length > 0) sandbox.Reserve(Growth.BytesToList(arguments[0]));
        return arguments is [ObjectInstance iterable, ..] ? arguments.With(0, new Metered(sandbox, iterable) { Kept = kept }) : arguments;
    }

    private sealed class SetLike(Sandbox sandbox, ObjectInstance target) : ExoticObject(sandbox.Engine)
    {
        public override JsValue Get(JsValue property, JsValue receiver)
        {
            var value = target.Get(property);
            var isMethod = value.TakesCalls && property.ToString() != "size";
            return isMethod ? new ClrFunction(Engine, "", (_, arguments) => Call(value, arguments)) : value;
        }

        private JsValue Call(JsValue method, JsValue[] arguments)
        {
            sandbox.Poll();
            var result = method.CallDirectly(target, arguments);
            return arguments.Length == 0 && result is ObjectInstance iterator ? Metered.Iterator(sandbox, iterator) : result;
        }
    }
}
