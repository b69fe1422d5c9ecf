using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using Jailed.Engines;
using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>Chooses what stands for a host value in the script, and finds it again when the value comes a second time.</summary>
internal sealed class Importer(HostBridge bridge) : IHoldsHostData
{
    private readonly Sandbox _sandbox = bridge.Sandbox;
    private HostType? _lastType;
    private IdentityMap? _identities;
    private OwnCopier? _ownCopier;

    public IdentityMap Identities => _identities ??= new(bridge);

    public JsValue Import(object value, in Place place)
    {
        if (value is ForeignValue foreign)
        {
            return foreign.ToScript(bridge, place);
        }

        var type = TypeOf(value, place);
        switch (type.Kind)
        {
            case HostKind.Forbidden:
                return JsValue.Undefined;
            case HostKind.Scalar:
                var plain = Scalars.ToPlain(value);
                return plain is BigInteger integer ? _sandbox.NewBigInt(integer) : bridge.ToScript(plain, place);
            case HostKind.Date:
                return ImportDate(Scalars.ToInstant(value).ToUnixTimeMilliseconds(), place);
            case HostKind.Bytes:
                return ImportBytes(Scalars.ToBytes(value));
            case HostKind.Json:
                return ImportJson(value, place);
            default:
                return value is Undefined ? JsValue.Undefined : ImportObject(value, type, place);
        }
    }

    /// <summary>A promise for a Task or ValueTask. The host holds <paramref name="heldBytes"/> of the script's until it ends.</summary>
    public JsValue PromiseFor(object value, HostType type, Place place, bool hasResult = true, long heldBytes = 0)
    {
        var task = bridge.Gate.Run((type, value), static pending => pending.type.Async!.AsTask(pending.value), place);
        bridge.Resources.Hold(heldBytes);
        return _sandbox.PromiseFor(task, () =>
        {
            bridge.Resources.Hold(-heldBytes);
            var result = bridge.Gate.ResultOf(task, type.Async!, place);
            return hasResult ? bridge.MadeToScript(result, place.Alone()) : JsValue.Undefined;
        });
    }

    public HostType TypeOf(object value, in Place place)
    {
        var type = value.GetType();
        return _lastType?.Type == type ? _lastType : _lastType = HostType.Known(type) ?? bridge.Gate.Prepare(type, HostType.Of, place);
    }

    private JsValue ImportObject(object value, HostType type, in Place place)
    {
        if (type.IsValueType && place.Parent is null)
        {
            return Create(value, type, place, new(value, 0));
        }

        var identity = type.IsValueType ? new(place.Parent!, place.Slot) : Identity.Of(value, place.IsWritable);
        if (Identities.Find(identity) is { } known && (!type.IsValueType || (known is HostView view && AreEqual(view.Target, value, place))))
        {
            return known;
        }

        if (place.IsProduced)
        {
            Identities.ReleaseIfDue();
        }

        // The script's own copies are remembered where they are made.
        var made = Create(value, type, place, identity);
        return made is JsObject or JsArray ? made : Identities.Add(identity, made);
    }

    private JsValue Create(object value, HostType type, in Place place, in Identity identity)
    {
        HostView? view = type.Kind switch
        {
            HostKind.Object => new RecordView(bridge, value, type.AsData, place),
            HostKind.Exposure => new RecordView(bridge, value, ((JailExposure)value).Shape, place),
            HostKind.List => new ListView(bridge, value, type, place),
            HostKind.Collection => new CollectionView(bridge, value, type, place),
            HostKind.Sequence => new SequenceView(bridge, value, type, place),
            HostKind.Dictionary => new DictionaryView(bridge, value, type, place),
            HostKind.AsyncSequence => new AsyncSequenceView(bridge, value, type, place),
            HostKind.Json => JsonView.For(bridge, value, type, place),
            _ => null,
        };
        if (view is null)
        {
            return type.Kind == HostKind.Task ? PromiseFor(value, type, place.ToKeep()) : new HostFunction(bridge, value, type.Invoke!, place);
        }

        return place.IsWritable && view.IsImmutable ? (_ownCopier ??= new(bridge)).CopyOf(view, identity) : view;
    }

    /// <summary>Whether a struct that was read again still has the value that a view was made for.</summary>
    public bool AreEqual(object known, object value, in Place place) => (known, value) is (JsonElement, JsonElement)
        ? bridge.Gate.Read((known, value), static pair => RawText(pair.known) == RawText(pair.value), place)
        : bridge.Gate.Run((known, value), static pair => pair.known.Equals(pair.value), place);

    private static ReadOnlySpan<byte> RawText(object element) => JsonMarshal.GetRawUtf8Value((JsonElement)element);

    private JsValue ImportJson(object json, in Place place)
    {
        var value = json is JsonElement ? bridge.Gate.Read(json, JsonValues.Unwrap, place) : bridge.Gate.Run(json, JsonValues.Unwrap, place);
        if (value is not JsonElement)
        {
            return bridge.MadeToScript(value, place);
        }

        return ImportObject(value, TypeOf(value, place), place);
    }

    // A Date that the script has changed no longer stands for the host's, so the next read gives a new one.
    private JsDate ImportDate(long milliseconds, in Place place)
    {
        if (place.Parent is null)
        {
            return new JsDate(_sandbox.Engine, milliseconds);
        }

        var identity = new Identity(place.Parent, place.Slot);
        return Identities.Find(identity) is JsDate known && known.DateValue == milliseconds ? known : Identities.Add(identity, new JsDate(_sandbox.Engine, milliseconds));
    }

    // Without this, a loop over "file.bytes[i]" would copy the whole array in each turn.
    private JsTypedArray ImportBytes(ReadOnlyMemory<byte> bytes)
    {
        if (!MemoryMarshal.TryGetArray(bytes, out var segment) || segment.Array is null)
        {
            return _sandbox.NewBytes(bytes.Span);
        }

        var identity = new Identity(segment.Array, segment.Offset);
        return Identities.Find(identity) is JsTypedArray known && known.Length == bytes.Length ? known : Identities.Add(identity, _sandbox.NewBytes(bytes.Span));
    }
}
