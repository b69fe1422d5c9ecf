using System.Numerics;
using System.Runtime.InteropServices;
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

    public JsValue Import(object value, in Place place) => Open(value, place) switch
    {
        HostObject source => ImportObject(source, place),
        string text => bridge.Give(text),
        BigInteger integer => _sandbox.NewBigInt(integer),
        DateTimeOffset instant => ImportDate(instant.ToUnixTimeMilliseconds(), place),
        ReadOnlyMemory<byte> bytes => ImportBytes(bytes),
        Undefined => JsValue.Undefined,
        var leaf => bridge.ToScript(leaf, place),
    };

    /// <summary>A promise for a task's result, or for what <paramref name="settle"/> makes of that.</summary>
    public JsValue PromiseFor(HostTask task, Place place, Func<object?, JsValue>? settle = null) => _sandbox.PromiseFor(task.Ended, () =>
    {
        var result = bridge.Gate.Ask(task, static (_, ended) => ended.Result(), place);
        return settle is null ? bridge.MadeToScript(result, place.Alone()) : settle(result);
    });

    public bool HaveSameValue(HostObject known, HostObject source, in Place place) =>
        bridge.Gate.Ask((known, source), static (call, pair) => pair.known.HasSameValue(call, pair.source), place);

    // It runs for each object, so it does without a delegate.
    private object? Open(object value, in Place place)
    {
        Exception failure;
        try
        {
            var type = value.GetType();
            if (_lastType?.Type == type) return _lastType.Open(bridge.Gate, value);
            if (value is HostObject) return value;
            if (value is not Thrown thrown) return (_lastType = HostType.Of(bridge.Gate, type)).Open(bridge.Gate, value);
            failure = thrown.Error;
        }
        catch (Exception error) when (HostGate.IsFailure(error))
        {
            failure = error;
        }

        throw bridge.Gate.ToScript(failure, place);
    }

    private JsValue ImportObject(HostObject source, in Place place)
    {
        if (source.Shape.Form == HostForm.Blob)
        {
            return bridge.ToScript(bridge.Gate.Ask(source, static (call, blob) => blob.Read(call, 0).Value, place), place);
        }

        var isStruct = source.Target is ValueType;
        if (isStruct && place.Parent is null) return Create(source, place, new(source.Target, 0));
        var identity = isStruct ? place.Identity : Identity.Of(source, place.IsWritable);
        if (Identities.Find(identity) is { } known && (!isStruct || (known is HostView view && HaveSameValue(view.Source, source, place))))
        {
            return known;
        }

        if (place.IsProduced) Identities.ReleaseIfDue();

        // The script's own copies are remembered where they are made.
        var made = Create(source, place, identity);
        return made is JsObject or JsArray ? made : Identities.Add(identity, made);
    }

    private JsValue Create(HostObject source, in Place place, in Identity identity)
    {
        JsValue made = source.Shape.Form switch
        {
            HostForm.Record or HostForm.Dictionary => new ObjectView(bridge, source, place),
            HostForm.Array => new ArrayView(bridge, source, place),
            HostForm.Sequence => new SequenceView(bridge, source, place),
            HostForm.Stream => new StreamView(bridge, source, place),
            HostForm.Function => new HostFunction(bridge, source, HostObject.Itself, place),
            _ => PromiseFor((HostTask)bridge.Gate.Call(source, HostObject.Itself, [], place)!, place.ToKeep()),
        };
        var needsCopy = place.IsWritable && bridge.Gate.Ask(source, static (call, source) => source.IsImmutable(call), place);
        return needsCopy ? (_ownCopier ??= new(bridge)).CopyOf((HostView)made, identity) : made;
    }

    // A Date that the script has changed no longer stands for the host's, so the next read gives a new one.
    private JsDate ImportDate(long milliseconds, in Place place)
    {
        if (place.Parent is null) return new(_sandbox.Engine, milliseconds);
        return Identities.Find(place.Identity) is JsDate known && known.DateValue == milliseconds
            ? known
            : Identities.Add(place.Identity, new JsDate(_sandbox.Engine, milliseconds));
    }

    // Without this, a loop over "file.bytes[i]" would copy the whole array in each turn.
    private JsTypedArray ImportBytes(ReadOnlyMemory<byte> bytes)
    {
        if (!MemoryMarshal.TryGetArray(bytes, out var segment) || segment.Array is null) return _sandbox.NewBytes(bytes.Span);
        var identity = new Identity(segment.Array, segment.Offset);
        return Identities.Find(identity) is JsTypedArray known && known.Length == bytes.Length
            ? known
            : Identities.Add(identity, _sandbox.NewBytes(bytes.Span));
    }
}
