using System.Text.Json.Nodes;
using Jailed.Engines;
using Jailed.HostValues;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>
/// A host value that answers as plain data does, and reads the host only when asked. A read-only view looks frozen,
/// except that every write throws with the path. A view stores nothing of the script's, and has no symbol keys.
/// </summary>
internal abstract class HostView : ObjectInstance, IHoldsHostData
{
    private readonly Place _place;

    protected HostView(HostBridge bridge, object target, ObjectShape shape, in Place place)
        : base(bridge.Sandbox.Engine, ObjectClass.Object, InternalTypes.Object | InternalTypes.ExoticGet) =>
        (Bridge, Target, Shape, _place) = (bridge, target, shape, place.ToKeep());

    public ref readonly Place Place => ref _place;

    /// <summary>The host's own object.</summary>
    public object Target { get; }

    /// <summary>Whether this is an array to the script, as <c>Array.isArray</c> tells.</summary>
    public override bool IsArrayLike => false;

    /// <summary>Whether nobody can change the host's value, so that a script which may write gets a copy of it.</summary>
    public virtual bool IsImmutable => false;

    public override bool Extensible => Place.IsWritable;

    protected HostBridge Bridge { get; }

    protected Sandbox Sandbox => Bridge.Sandbox;

    protected ObjectShape Shape { get; set; }

    /// <summary>The object whose methods are called.</summary>
    protected virtual object Receiver => Target;

    private IMethodNames Methods => Target is ForeignObject foreign ? foreign.Methods : Shape;

    public sealed override bool IsArray() => IsArrayLike;

    public override JsValue Get(JsValue property, JsValue receiver)
    {
        if (!property.IsSymbol())
        {
            property = ToKey(property);
            if (TryRead(property, out var value))
            {
                return value;
            }

            if (Methods.HasAny)
            {
                return ReadMethod(property.ToString()) ?? _prototype!.Get(property, receiver);
            }
        }

        return _prototype!.Get(property, receiver);
    }

    public sealed override bool HasProperty(JsValue property) =>
        ProbeOwnProperty(property) != OwnPropertyProbe.Missing
        || (property is JsString name && Methods.SlotOf(name.ToString()) is not null)
        || _prototype!.HasProperty(property);

    public sealed override OwnPropertyProbe ProbeOwnProperty(JsValue property) => property.IsSymbol() ? OwnPropertyProbe.Missing : Probe(ToKey(property));

    public sealed override bool TryGetOwnPropertyValue(JsValue property, JsValue receiver, out JsValue value)
    {
        value = Undefined;
        return !property.IsSymbol() && TryRead(ToKey(property), out value);
    }

    public sealed override PropertyDescriptor GetOwnProperty(JsValue property)
    {
        if (!TryGetOwnPropertyValue(property, this, out var value))
        {
            return PropertyDescriptor.Undefined;
        }

        var isLength = IsArrayLike && CommonProperties.Length.Equals(property);
        return new(value, writable: Place.IsWritable, enumerable: !isLength, configurable: Place.IsWritable && !isLength);
    }

    public sealed override List<JsValue> GetOwnPropertyKeys(Types types = Types.String | Types.Symbol) => types.HasFlag(Types.String) ? Keys() : [];

    public sealed override IEnumerable<KeyValuePair<JsValue, PropertyDescriptor>> GetOwnProperties() =>
        Keys().Select(key => KeyValuePair.Create(key, GetOwnProperty(key)));

    public sealed override bool Set(JsValue property, JsValue value, JsValue receiver)
    {
        if (!ReferenceEquals(receiver, this))
        {
            // The view is only a prototype here, and the write goes to the script's own object.
            return OrdinarySetWithOwnDescriptor(property, value, receiver, _marker);
        }

        Write(WritableKey(property), value);
        return true;
    }

    public sealed override bool DefineOwnProperty(JsValue property, PropertyDescriptor desc)
    {
        // Object.freeze asks for what a read-only view is already.
        var setsNoValue = desc.Value is null && !desc.IsAccessorDescriptor();
        if (!Place.IsWritable && setsNoValue && !desc.Writable && !desc.Configurable && !desc.EnumerableSet && HasOwnProperty(property))
        {
            return true;
        }

        var key = WritableKey(property);
        if (desc.Value is null || (desc.WritableSet && !desc.Writable) || (desc.EnumerableSet && !desc.Enumerable))
        {
            throw Refusal(key, "host data takes only plain values");
        }

        Write(key, desc.Value);
        return true;
    }

    public sealed override bool Delete(JsValue property)
    {
        var key = WritableKey(property);
        if (Probe(key) != OwnPropertyProbe.Missing)
        {
            Remove(key);
        }

        return true;
    }

    public sealed override bool SetPrototypeOf(JsValue value) => throw Refusal(null, "the prototype of host data is fixed");

    public sealed override bool PreventExtensions() => Place.IsWritable ? throw Refusal(null, "host data cannot be frozen or sealed") : true;

    /// <summary>The key is a string or a number.</summary>
    protected abstract bool TryRead(JsValue key, out JsValue value);

    protected abstract OwnPropertyProbe Probe(JsValue key);

    protected abstract List<JsValue> Keys();

    protected virtual void Write(JsValue key, JsValue value) => throw Refusal(key, $"{TypeNames.Of(Shape.Type.Type)} takes no writes");

    protected virtual void Remove(JsValue key) => throw Refusal(key, $"nothing can be deleted from {TypeNames.Of(Shape.Type.Type)}");

    protected JavaScriptException Refusal(JsValue? key, string reason) => Sandbox.TypeError(
        $"Cannot change {PathTo(key)}: {reason}. Take a copy first, with {(IsArrayLike ? "[...list]" : "{ ...object }")} or structuredClone(value).");

    /// <summary>Converts a value that is about to be written, and counts how much more the host then holds.</summary>
    protected object? ToHost(JsValue key, JsValue value, Type type, object? replaced, bool refuseNull = false)
    {
        var copier = new TreeCopier(Bridge, CopyPurpose.HostInput, callbacksMayWrite: true);
        var tree = copier.Copy(value);

        // A node has one parent, so one that is in a document already is written as a copy.
        tree = type == typeof(JsonNode) && tree is HostReference { Target: JsonNode } node ? node.Expand() : tree;
        var converted = tree as Mismatch ?? new LimitedConverter(Bridge, readOnly: false).Convert(tree, type, refuseNull);
        if (converted is Mismatch mismatch)
        {
            throw HostFunction.ToError(Sandbox, $"Cannot write {PathTo(key)}: {mismatch.Message("value")}", mismatch);
        }

        Bridge.Resources.Hold((value is JsNumber or JsBoolean or JsDate ? 0 : copier.Size) - SizeOf(replaced));
        return converted;
    }

    /// <summary>What is given back when a value is overwritten or removed. Only a string's size is known without a walk.</summary>
    protected static long SizeOf(object? removed) => removed is string text ? TreeCopier.SizeOf(text) : 0;

    /// <summary>Names as keys in JavaScript's order, which puts array indices first.</summary>
    protected List<JsValue> InKeyOrder(IEnumerable<string> names)
    {
        var (keys, indices) = (new List<JsValue>(), new List<uint>());
        foreach (var name in names)
        {
            Sandbox.Poll();
            if (Jint.Native.Array.ArrayInstance.ParseArrayIndex(name) is var index and not uint.MaxValue)
            {
                indices.Add(index);
            }
            else
            {
                keys.Add(Bridge.ToScript(name, Place));
            }
        }

        indices.Sort();
        keys.InsertRange(0, indices.Select(index => JsString.Create(index)));
        return keys;
    }

    private static JsValue ToKey(JsValue property) => property is JsString or JsNumber ? property : TypeConverter.ToJsString(property);

    private string PathTo(JsValue? key) => Place + (key is null ? "" : key.IsSymbol() ? "[symbol]" : PathText.Step(key.ToString()));

    private JsValue WritableKey(JsValue property) =>
        !Place.IsWritable ? throw Refusal(property, "host data is read-only")
        : property.IsSymbol() ? throw Refusal(property, "host data has no symbol keys") : ToKey(property);

    private JsValue NewMethod(string name, in Place place) =>
        Target is ForeignObject foreign ? foreign.NewMethod(Bridge, name, place) : new HostFunction(Bridge, Receiver, Shape.Method(name)!, place, name);

    private JsValue? ReadMethod(string name)
    {
        if (Methods.SlotOf(name) is { } slot)
        {
            var identities = Bridge.Importer.Identities;
            var identity = new Identity(this, slot);
            return identities.Find(identity) ?? identities.Add(identity, NewMethod(name, Place.Child(this, name, 0)));
        }

        if (!Methods.KeepsBack(name) || _prototype!.HasProperty(name))
        {
            return null;
        }

        if (Methods.IsListed)
        {
            throw Sandbox.TypeError($"{PathTo(name)} is not exposed: the host's JailExposure does not list '{name}'.");
        }

        // To a script that only looks, the method does not exist.
        return CallSites.IsAboutToCall(Sandbox, name)
            ? throw Sandbox.TypeError($"{PathTo(name)} is not a function that scripts may call. The host can allow it with [JailCallable] or a JailExposure.")
            : null;
    }
}
