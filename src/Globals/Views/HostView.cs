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
internal abstract class HostView(HostBridge bridge, HostObject source, in Place place) : ExoticView(bridge.Sandbox.Engine), IHoldsHostData
{
    private readonly Place _place = place.ToKeep();

    public ref readonly Place Place => ref _place;

    public HostObject Source { get; } = source;

    public override bool Extensible => Place.IsWritable;

    protected HostBridge Bridge { get; } = bridge;

    protected Sandbox Sandbox => Bridge.Sandbox;

    public override JsValue Get(JsValue property, JsValue receiver)
    {
        if (property.IsSymbol()) return this.StoredPrototype!.Get(property, receiver);
        property = ToKey(property);
        if (TryRead(property, out var value)) return value;
        var name = property.ToString();
        if ((ReadExtra(name) ?? ReadMethod(name)) is { } other) return other;
        value = this.StoredPrototype!.Get(property, receiver);
        if (value.IsUndefined()) Bridge.Missed.Note(this, name);
        return value;
    }

    public sealed override bool HasProperty(JsValue property) =>
        ProbeOwnProperty(property) != OwnPropertyProbe.Missing
        || (property is JsString name && (IsMethod(name.ToString()) || ReadExtra(name.ToString()) is not null))
        || this.StoredPrototype!.HasProperty(property);

    public sealed override OwnPropertyProbe ProbeOwnProperty(JsValue property) =>
        property.IsSymbol() ? OwnPropertyProbe.Missing : Probe(ToKey(property));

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

        var isLength = ActsAsArray && PropertyKeys.Length.Equals(property);
        return new(value, writable: Place.IsWritable, enumerable: !isLength, configurable: Place.IsWritable && !isLength);
    }

    public sealed override List<JsValue> GetOwnPropertyKeys(Types types = Types.String | Types.Symbol) =>
        types.HasFlag(Types.String) ? Keys() : [];

    public sealed override IEnumerable<KeyValuePair<JsValue, PropertyDescriptor>> GetOwnProperties() =>
        Keys().Select(key => KeyValuePair.Create(key, GetOwnProperty(key)));

    public sealed override bool Set(JsValue property, JsValue value, JsValue receiver)
    {
        if (!ReferenceEquals(receiver, this)) return SetOnReceiver(property, value, receiver);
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
        if (Probe(key) == OwnPropertyProbe.Missing) return true;
        var (hostKey, place) = (KeyOf(key), Place.Child(this, KeyOf(key)));
        var refusal = Bridge.Gate.Ask((Source, hostKey), static (call, at) => at.Source.Remove(call, at.hostKey), place);
        return refusal is null ? true : throw Refusal(key, refusal.Reason);
    }

    public sealed override bool PreventExtensions() =>
        Place.IsWritable ? throw Refusal(null, "host data cannot be frozen or sealed") : true;

    protected sealed override Exception PrototypeRefusal() => Refusal(null, "the prototype of host data is fixed");

    /// <summary>The key is a string or a number.</summary>
    protected abstract bool TryRead(JsValue key, out JsValue value);

    protected abstract OwnPropertyProbe Probe(JsValue key);

    protected abstract List<JsValue> Keys();

    protected abstract HostKey KeyOf(JsValue key);

    protected virtual void Write(JsValue key, JsValue value)
    {
        var (hostKey, tree) = (KeyOf(key), new TreeCopier(Bridge, CopyPurpose.HostInput, callbacksMayWrite: true).Copy(value));
        var place = Place.Child(this, hostKey);
        var objection = Bridge.Gate.Ask((Source, hostKey, tree), static (call, at) => at.Source.Write(call, at.hostKey, at.tree), place);
        if (objection is Refusal refusal) throw Refusal(key, refusal.Reason);
        if (objection is Mismatch mismatch)
        {
            throw Bridge.Gate.ToScript(mismatch, $"Cannot write {PathTo(key)}: {mismatch.Message("value")}");
        }
    }

    protected bool TryReadChild(HostKey key, out JsValue value)
    {
        var reading = ReadChild(key);
        value = reading.Origin switch
        {
            Origin.Missing => Undefined,
            Origin.Number => JsNumber.Create(reading.Number),
            _ => Bridge.ToScript(reading, Place.Child(this, key)),
        };
        return !reading.IsMissing;
    }

    protected JavaScriptException Refusal(JsValue? key, string reason) => Sandbox.TypeError(
        $"Cannot change {PathTo(key)}: {reason}. Take a copy first, "
        + $"with {(ActsAsArray ? "[...list]" : "{ ...object }")} or structuredClone(value).");

    private static JsValue ToKey(JsValue property) => property is JsString or JsNumber ? property : property.ToScriptString();

    private string PathTo(JsValue? key) => Place + (key is null ? "" : key.IsSymbol() ? "[symbol]" : PathText.Step(key.ToString()));

    private JsValue WritableKey(JsValue property) =>
        !Place.IsWritable ? throw Refusal(property, "host data is read-only")
        : property.IsSymbol() ? throw Refusal(property, "host data has no symbol keys") : ToKey(property);

    // It runs for each value, so it does without a delegate, and makes the place only for an error.
    private Reading ReadChild(HostKey key)
    {
        Exception failure;
        try
        {
            return Source.Read(Bridge.Gate, key);
        }
        catch (Exception error) when (HostGate.IsFailure(error))
        {
            failure = error;
        }

        throw Bridge.Gate.ToScript(failure, Place.Child(this, key));
    }

    private JsValue? ReadExtra(string name)
    {
        var mayAnswer = Source.Shape.HasNames ? MayBeKey(name) : Source.Shape.Extras?.Contains(name) == true;
        return mayAnswer && TryReadChild(HostKey.Extra(name), out var value) ? value : null;
    }

    // A request's sender chooses its keys. One such as "filter" answers, but must not break a call of that method.
    private bool MayBeKey(string name) => !IsMethod(name) && (!this.StoredPrototype!.HasProperty(name)
        || (!Sandbox.Intrinsics.Object.PrototypeObject.HasProperty(name) && !CallSites.IsAboutToCall(Sandbox, name)));

    private bool IsMethod(string name) => name != HostObject.Itself && Source.Shape.Methods.ContainsKey(name);

    private JsValue? ReadMethod(string name)
    {
        if (IsMethod(name))
        {
            var (identities, place) = (Bridge.Importer.Identities, Place.Child(this, name));
            var identity = place.Identity;
            return identities.Find(identity) is HostFunction known && known.Method == name
                ? known
                : identities.Add(identity, new HostFunction(Bridge, Source, name, place));
        }

        if (!Source.Shape.KeptBack.Contains(name) || this.StoredPrototype!.HasProperty(name))
        {
            return null;
        }

        if (Source.Shape.IsListed)
        {
            throw Sandbox.TypeError($"{PathTo(name)} is not exposed: the host's JailExposure does not list '{name}'.");
        }

        // To a script that only looks, the method does not exist.
        return CallSites.IsAboutToCall(Sandbox, name)
            ? throw Sandbox.TypeError(
                $"{PathTo(name)} is not a function that scripts may call. The host can allow it with [JailCallable] or a JailExposure.")
            : null;
    }
}
