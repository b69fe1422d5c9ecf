using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>
/// <c>structuredClone</c>: a deep copy that keeps cycles and shared parts. It is how a script gets a writable copy of a host
/// value.
/// </summary>
internal sealed class StructuredClone(Sandbox sandbox)
{
    private readonly Dictionary<ObjectInstance, ObjectInstance> _copies = new(ReferenceEqualityComparer.Instance);

    public static JsValue Of(Sandbox sandbox, JsValue value)
    {
        var clone = new StructuredClone(sandbox);
        using var pin = new Pin(sandbox, clone);
        return clone.Copy(value);
    }

    private JsValue Copy(JsValue value)
    {
        sandbox.Poll();
        if (value is not ObjectInstance source) return value is JsSymbol ? throw Refusal("A symbol") : value;
        if (_copies.TryGetValue(source, out var known)) return known;
        sandbox.EnsureStack();
        var copy = _copies[source] = Empty(source);
        if (source is JsMap map)
        {
            foreach (var (key, item) in map.ToArray()) ((JsMap)copy).Set(Copy(key), Copy(item));
        }
        else if (source is JsSet set)
        {
            foreach (var item in set.ToArray()) ((JsSet)copy).Add(Copy(item));
        }
        else if (source is JsError && source.GetOwnProperty("cause") is var cause && cause.IsDataDescriptor())
        {
            copy.DefineOwnProperty("cause", new(Copy(cause.Value), PropertyFlag.NonEnumerable));
        }
        else if (copy is JsArray or JsObject)
        {
            foreach (var key in JsonWriter.KeysOf(sandbox, source)) copy.CreateDataProperty(key, Copy(source.Get(key)));
        }

        return copy;
    }

    /// <summary>The copy without its children, so that they can refer back to it.</summary>
    private ObjectInstance Empty(ObjectInstance source) => source switch
    {
        _ when source.IsCallable() => throw Refusal("A function"),
        _ when IsOpaque(source) => throw Refusal("A promise, a weak collection or a proxy"),
        JsObject when sandbox.PlatformClasses?.Find(source) is { } type => throw Refusal($"An object of the type {type.Name}"),
        _ when source.IsAnyArray => sandbox.Intrinsics.Array.OfHoles(TypeConverter.ToLength(source.Get(PropertyKeys.Length))),
        JsDate date => date.Copy(),
        JsRegExp pattern => Construct("RegExp", pattern.Source, pattern.Flags),
        JsMap => Construct("Map"),
        JsSet => Construct("Set"),
        JsArrayBuffer buffer => CopyBuffer(buffer),
        JsTypedArray view => Construct(view.TypeName, Copy(view.Buffer), view.ByteOffset, view.Length),
        _ when ByteWindow.Of(source) is { } window =>
            sandbox.Engine.Construct(sandbox.Intrinsics.DataViewConstructor, Copy(window.Buffer), window.Offset, source.Get("byteLength")),
        JsError when sandbox.PlatformClasses?.Find(source) is not null => CopyDomException(source),
        JsError => CopyError(source),
        IJsPrimitive boxed => TypeConverter.ToObject(sandbox.Realm, boxed.PrimitiveValue),
        _ => new JsObject(sandbox.Engine),
    };

    private static bool IsOpaque(ObjectInstance source) =>
        source.IsPromise() || source.IsWeakMap || source.IsWeakSet || source.IsProxy || source.IsBoxedSymbol;

    private ObjectInstance Construct(string name, params JsValue[] arguments) =>
        sandbox.Engine.Construct(sandbox.GuardConstructor(name)!, arguments);

    private ObjectInstance CopyBuffer(JsArrayBuffer buffer)
    {
        var bytes = buffer.Data ?? throw Refusal("A detached buffer");
        var copy = (JsArrayBuffer)Construct("ArrayBuffer", bytes.Length);
        bytes.CopyTo(copy.Data!, 0);
        return copy;
    }

    private ObjectInstance CopyError(ObjectInstance source)
    {
        var name = source.Get("name") is JsString text && text != "AggregateError" && GlobalNames.Errors.Contains(text.ToString())
            ? text.ToString()
            : "Error";
        return sandbox.Engine.Construct(
            sandbox.Realm.GlobalObject.Get(name), source.HasOwnProperty("message") ? source.Get("message") : JsValue.Undefined);
    }

    private ObjectInstance CopyDomException(ObjectInstance source) =>
        sandbox.Engine.Construct(sandbox.WholeBuiltIn("DOMException"), source.Get("message"), source.Get("name"));

    private Exception Refusal(string what) => AddedGlobals.NamedError(sandbox, "DataCloneError", $"{what} cannot be cloned.");
}
