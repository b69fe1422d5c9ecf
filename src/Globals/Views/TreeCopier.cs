using System.Globalization;
using Jailed.Engines;
using Jailed.HostValues;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;

namespace Jailed.Globals;

internal enum CopyPurpose
{
    /// <summary>The copy is the result: <c>undefined</c> becomes null, and a view the host's own object.</summary>
    UntypedResult,
    TypedResult,

    /// <summary>An argument or a write, where a function may become a delegate.</summary>
    HostInput,
}

/// <summary>
/// Detaches a script's value as a tree, or gives a <see cref="Mismatch"/>. A part that is shared is copied, and counted, each
/// time.
/// </summary>
internal sealed class TreeCopier(HostBridge bridge, CopyPurpose purpose, bool callbacksMayWrite = false)
{
    private static readonly JsString ToJson = new("toJSON");

    private readonly Sandbox _sandbox = bridge.Sandbox;
    private List<ObjectInstance>? _ancestors;
    private long _size;

    private bool IsFinal => purpose == CopyPurpose.UntypedResult;

    public object? Copy(JsValue value) => Copy(value, JsString.Empty) is var tree && tree is Undefined && IsFinal ? null : tree;

    private object? Copy(JsValue value, JsValue key)
    {
        _sandbox.Poll();
        if (value is ObjectInstance source and not (HostView or JsDate or { TakesCalls: true })
            && source.Get(ToJson) is { TakesCalls: true } toJson && !IsBuffer(source))
        {
            value = _sandbox.Engine.CallInFrame(toJson, source, [TypeConverter.ToString(key)]);
        }

        return value is ObjectInstance instance ? CopyObject(instance) : CopyPrimitive(value);
    }

    /// <summary>It leaves as bytes, and not as the list of numbers that its <c>toJSON</c> gives.</summary>
    private bool IsBuffer(ObjectInstance source) => source is JsTypedArray && _sandbox.PlatformClasses?.Find(source) is not null;

    private object? CopyPrimitive(JsValue value)
    {
        switch (value)
        {
            case JsString text:
                // Counted first, because a string may be a rope that is yet to be joined.
                Count(TreeSize.OfText(text.Length));
                return text.ToString();
            case JsNumber number:
                Count(TreeSize.Leaf);
                return number.Value;
            case JsBoolean flag:
                Count(TreeSize.Leaf);
                return flag.Value;
            case JsBigInt integer:
                Count(TreeSize.Leaf + integer.Value.GetByteCount());
                return integer.Value;
            default:
                return value.IsUndefined() ? Undefined.Value
                    : value.IsNull() ? null
                    : new Mismatch("is a symbol, which cannot leave the script");
        }
    }

    private object? CopyObject(ObjectInstance source) => source switch
    {
        JsObject when _sandbox.PlatformClasses?.Find(source) is { } type => Opaque(type.Name),
        JsArray or JsObject or HostView { Source: HostJson } or JsMap or JsSet or JsError or JsArguments => CopyContainer(source),
        HostView view => IsFinal ? view.Source.Target : new ViewReference(this, view),
        FrozenFunction { Delegate: { } own } when purpose != CopyPurpose.HostInput => IsFinal ? own : new ViewReference(this, own),
        _ when source.IsCallable() =>
            purpose == CopyPurpose.HostInput ? ToCallback(source) : new Mismatch("is a function, which cannot leave the script"),
        JsDate date => CopyDate(date.DateValue),
        JsTypedArray when !source.IsUint8Array() => CopyContainer(source),
        _ when ByteWindow.Of(source) is { } window => CopyBytes(window.Bytes),
        IJsPrimitive boxed => CopyPrimitive(boxed.PrimitiveValue),
        _ when source.IsPromise() => new Mismatch("is a promise, which cannot leave the script: await it first"),
        JsRegExp => new Mismatch("is a RegExp, which cannot leave the script"),

        // What is in an iterator, a WeakMap or a formatter is not in its properties, so a copy would be empty.
        _ when !source.IsProxy && source.Get(GlobalSymbolRegistry.ToStringTag) is JsString tag => Opaque(tag.ToString()),
        _ => CopyContainer(source),
    };

    private static Mismatch Opaque(string type) => new($"is of the type {PathText.Quote(type)}, which cannot leave the script");

    private object ToCallback(ObjectInstance function)
    {
        Count(TreeSize.Container);
        return function is FrozenFunction { Delegate: { } own }
            ? new ViewReference(this, own)
            : new ScriptFunctionCallback(bridge, function, callbacksMayWrite);
    }

    private object? CopyContainer(ObjectInstance source)
    {
        _ancestors ??= [];
        foreach (var ancestor in _ancestors)
        {
            if (ReferenceEquals(ancestor, source))
            {
                return new Mismatch("refers back to an object that contains it, and a cycle cannot be copied");
            }
        }

        _ancestors.Add(source);
        bridge.Gate.EnterLevel(_ancestors.Count);
        Count(TreeSize.Container);
        var tree = source switch
        {
            JsMap map => CopyMap(map),
            JsSet set => CopyItems(new JsArray(_sandbox.Engine, [.. set])),
            JsTypedArray or JsArguments => CopyItems(source),
            _ => source.IsAnyArray ? CopyItems(source) : CopyProperties(source),
        };
        _ancestors.RemoveAt(_ancestors.Count - 1);
        return tree;
    }

    private object CopyItems(ObjectInstance source)
    {
        var length = source.ReadLength();
        Count((long)TreeSize.Item * length);
        var items = new List<object?>((int)length);
        for (var i = 0; i < length; i++)
        {
            var index = JsNumber.Create(i);
            var item = Copy(source is JsArray array && array.TryGetSlot((uint)i, out var dense) ? dense : source.Get(index), index);
            if (item is Mismatch mismatch)
            {
                return mismatch.Under(i);
            }

            items.Add(item is Undefined && IsFinal ? null : item);
        }

        return TreeConverter.Finish(items, IsFinal && _sandbox.Settings.ReadOnlyResult);
    }

    private object CopyProperties(ObjectInstance source)
    {
        var keys = source.GetOwnPropertyKeys(Types.String);
        var entries = new Dictionary<string, object?>(keys.Count);
        foreach (var key in source is JsError ? [PropertyKeys.Name, PropertyKeys.Message] : (ReadOnlySpan<JsString>)[])
        {
            if (Add(entries, key, source.Get(key)) is { } mismatch) return mismatch;
        }

        foreach (var key in keys)
        {
            _sandbox.Poll();
            if (source.ProbeOwnProperty(key) == OwnPropertyProbe.Enumerable && Add(entries, key, source.Get(key)) is { } mismatch)
            {
                return mismatch;
            }
        }

        return TreeConverter.Finish(entries, IsFinal && _sandbox.Settings.ReadOnlyResult);
    }

    private object CopyMap(JsMap map)
    {
        var entries = new Dictionary<string, object?>();
        foreach (var (key, value) in map.ToArray())
        {
            if (key is not (JsString or JsNumber or JsBigInt or JsBoolean)
                || (key is JsBigInt integer && integer.Value.GetBitLength() > 1024))
            {
                return new Mismatch("is a Map with a key that is not a string, a number or a boolean");
            }

            var name = key.ToScriptString();
            if (entries.ContainsKey(name.ToString())) return new Mismatch("is the name of two keys of one Map").Under(name.ToString());
            if (Add(entries, name, value) is { } mismatch) return mismatch;
        }

        return TreeConverter.Finish(entries, IsFinal && _sandbox.Settings.ReadOnlyResult);
    }

    private Mismatch? Add(Dictionary<string, object?> entries, JsValue key, JsValue value)
    {
        var tree = Copy(value, key);
        var name = key.ToString();
        if (tree is not (Undefined or Mismatch))
        {
            Count(TreeSize.OfKey(name));
            entries[name] = tree;
        }

        return (tree as Mismatch)?.Under(name);
    }

    private object CopyDate(double milliseconds)
    {
        Count(TreeSize.Leaf);
        return milliseconds >= DateTimeOffset.MinValue.ToUnixTimeMilliseconds()
            && milliseconds <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()
            ? DateTimeOffset.FromUnixTimeMilliseconds((long)milliseconds)
            : new Mismatch(double.IsNaN(milliseconds) ? "is an invalid Date" : "is a Date outside the years 1 to 9999");
    }

    private byte[] CopyBytes(ReadOnlySpan<byte> data)
    {
        Count(TreeSize.Leaf + data.Length);
        return data.ToArray();
    }

    private void Count(long bytes)
    {
        _size += bytes;
        if (_size > _sandbox.Settings.MaxResultSize || bytes > int.MaxValue)
        {
            var what = purpose == CopyPurpose.HostInput ? "A value passed to the host" : "The result";
            throw _sandbox.StopAtLimit(
                JailErrorKind.Output,
                nameof(Settings.MaxResultSize),
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{what} takes more than the MaxResultSize of {_sandbox.Settings.MaxResultSize:N0} bytes."));
        }
    }

    private sealed class ViewReference(TreeCopier copier, object source) : HostReference((source as HostView)?.Source.Target ?? source)
    {
        public override object? Expand() => source switch
        {
            HostView view when view.Source.Shape.Methods.ContainsKey(ObjectShape.Json) => copier.Copy(view.Get(ToJson).CallDirectly(view)),
            HostView view and not StreamView => copier.CopyContainer(view),
            _ => new Mismatch("is a host's function or stream, which has no data to copy"),
        };
    }
}
