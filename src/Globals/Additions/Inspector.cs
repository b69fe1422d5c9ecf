using System.Text;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Formats values for people, much as Node does, on one line. It stops at a length, and runs no getter of the script's.</summary>
internal sealed class Inspector(Sandbox sandbox, int maxLength)
{
    private const int MaxDepth = 4;
    private const int MaxItems = 100;
    private const int MaxBytes = 50;
    private readonly StringBuilder _text = new();
    private readonly List<ObjectInstance> _open = [];

    private bool IsFull => _text.Length >= maxLength;

    public static string Format(Sandbox sandbox, ReadOnlySpan<JsValue> values, int maxLength)
    {
        var inspector = new Inspector(sandbox, maxLength);
        using var pin = new Pin(sandbox, inspector);
        var used = values is [JsString template, _, ..] ? inspector.Substitute(template.ToString(), values) : 0;
        for (var i = used; i < values.Length && !inspector.IsFull; i++)
        {
            if (i > 0) inspector.Append(" ");
            inspector.WriteTop(values[i]);
        }

        return inspector._text.ToString();
    }

    /// <summary>One value as it looks inside another, where a string has quotes.</summary>
    public static string Show(Sandbox sandbox, JsValue value, int maxLength) => Format(sandbox, ["%O", value], maxLength);

    private static JsValue? DataOf(ObjectInstance? owner, JsValue key) =>
        owner is { IsProxy: false } && owner.GetOwnProperty(key) is var property && property.IsDataDescriptor() ? property.Value : null;

    private static string? NameOf(JsValue? function) =>
        DataOf(function as ObjectInstance, "name") is JsString { Length: > 0 and < 256 } name ? name.ToString() : null;

    /// <summary>Fills in <c>%s</c> and its kin, and returns how many values that took.</summary>
    private int Substitute(ReadOnlySpan<char> template, ReadOnlySpan<JsValue> values)
    {
        var used = 1;
        while (!IsFull && template.IndexOf('%') is >= 0 and var at && at + 1 < template.Length)
        {
            var (kind, takesValue) = (template[at + 1], used < values.Length && "sdifoOjc".Contains(template[at + 1]));
            Append(template[..(takesValue ? at : at + 1)]);
            template = template[(at + (takesValue || kind == '%' ? 2 : 1))..];
            if (!takesValue) continue;
            var value = values[used++];
            if (kind is 'd' or 'i' or 'f' && value is not JsBigInt)
            {
                value = value is ObjectInstance or JsSymbol ? double.NaN : TypeConverter.ToNumber(value);
            }

            if (kind == 's') WriteTop(value);
            else if (kind != 'c') Write(kind == 'i' && value is JsNumber number ? Math.Truncate(number.Value) : value);
        }

        Append(template);
        return used;
    }

    private void Append(ReadOnlySpan<char> piece) => _text.Append(piece[..Math.Clamp(maxLength - _text.Length, 0, piece.Length)]);

    private void WriteTop(JsValue value)
    {
        if (value is JsString text) Append(text.ToString());
        else Write(value);
    }

    private void Write(JsValue value)
    {
        sandbox.Poll();
        if (IsFull) return;
        if (value is JsString text) Quote(text.ToString());
        else if (value is ObjectInstance container) WriteObject(container);
        else if (value is JsBigInt) Append($"{value}n");
        else Append(value is JsNumber { Value: 0 and var zero } && double.IsNegative(zero) ? "-0" : value.ToString());
    }

    private void Quote(string text)
    {
        var escaped = text[..Math.Min(text.Length, maxLength - _text.Length)]
            .Replace("\\", @"\\", StringComparison.Ordinal)
            .Replace("'", @"\'", StringComparison.Ordinal)
            .Replace("\n", @"\n", StringComparison.Ordinal);
        Append($"'{escaped}'");
    }

    private void WriteObject(ObjectInstance value)
    {
        if (Summary(value) is { } summary)
        {
            Append(summary);
            return;
        }

        sandbox.EnsureStack();
        _open.Add(value);
        if (value is JsMap map) WriteMap(map);
        else if (value is JsSet set) WriteSet(set);
        else if (sandbox.PlatformClasses?.Find(value) is var (name, prototype)) WritePlatformObject(value, name, prototype);
        else if (value is JsTypedArray view) WriteElements($"{ClassOf(view)}({view.Length}) [", view, view.Length);
        else if (ScriptPromise.Of(value) is { } promise) WriteItems("Promise {", "}", 1, [() => WriteState(promise)]);
        else if (value.IsAnyArray) WriteElements("[", value, TypeConverter.ToLength(value.Get(PropertyKeys.Length)));
        else WriteMembers(value);
        _open.RemoveAt(_open.Count - 1);
    }

    /// <summary>The whole text of an object that is shown without its members, or null.</summary>
    private string? Summary(ObjectInstance value) => value switch
    {
        { IsProxy: true } => "[Proxy]",
        _ when value.IsCallable() => NameOf(value) is { } name ? $"[Function: {name}]" : "[Function (anonymous)]",
        JsError error => _open.Count == 0 ? ErrorStack.Headline(error) : $"[{ErrorStack.Headline(error)}]",
        JsDate date => double.IsNaN(date.DateValue) ? "Invalid Date" : date.ToIsoText(),
        JsRegExp pattern => $"/{pattern.Source}/{pattern.Flags}",
        JsArrayBuffer buffer => $"ArrayBuffer {{ byteLength: {buffer.ByteLength} }}",
        IJsPrimitive boxed => $"[{ClassOf(value)}: {Format(sandbox, [boxed.PrimitiveValue], maxLength)}]",
        _ when _open.Exists(outer => ReferenceEquals(outer, value)) => "[Circular]",
        _ => _open.Count > MaxDepth ? value.IsAnyArray ? "[Array]" : "[Object]" : null,
    };

    private static string ClassOf(ObjectInstance value) => NameOf(DataOf(value.StoredPrototype, "constructor")) ?? "Object";

    private static bool NeedsNoQuotes(string key) =>
        key.Length is > 0 and < 256 && !char.IsDigit(key[0]) && key.All(c => char.IsLetterOrDigit(c) || c is '_' or '$');

    private void WritePlatformObject(ObjectInstance value, string name, ObjectInstance prototype)
    {
        if (ByteWindow.Of(value) is { } window)
        {
            var shown = window.Bytes[..Math.Min(window.Bytes.Length, MaxBytes)].ToArray();
            var rest = window.Bytes.Length > MaxBytes ? $" ... {window.Bytes.Length - MaxBytes} more bytes" : "";
            Append($"<{name} {string.Join(' ', shown.Select(each => Convert.ToHexStringLower([each])))}{rest}>");
            return;
        }

        Append(name + " ");
        Write(sandbox.PlatformScript("shared/classes").Get("contentOf").CallDirectly(JsValue.Undefined, [value, prototype]));
    }

    private void WriteMap(JsMap map) =>
        WriteItems($"Map({map.Size}) {{", "}", (ulong)map.Size, map.Select(entry => (Action)(() => WritePair(entry.Key, entry.Value))));

    private void WriteSet(JsSet set) =>
        WriteItems($"Set({set.Size}) {{", "}", (ulong)set.Size, set.Select(item => (Action)(() => Write(item))));

    private void WriteElements(string open, ObjectInstance list, ulong length)
    {
        var indexes = Enumerable.Range(0, (int)Math.Min(length, MaxItems));
        WriteItems(open, "]", length, indexes.Select(index => (Action)(() => WriteProperty(list, index))));
    }

    private void WriteMembers(ObjectInstance value)
    {
        var keys = JsonWriter.KeysOf(sandbox, value);
        var open = ClassOf(value) is not "Object" and var name ? name + " {" : "{";
        WriteItems(open, "}", (ulong)keys.Count, keys.Select(key => (Action)(() =>
        {
            var text = key.ToString();
            if (NeedsNoQuotes(text)) Append(text);
            else Quote(text);
            Append(": ");
            WriteProperty(value, key);
        })));
    }

    private void WriteProperty(ObjectInstance owner, JsValue key)
    {
        var property = owner.GetOwnProperty(key);
        if (property.IsDataDescriptor()) Write(property.Value);
        else Append(property.IsAccessorDescriptor() ? "[Getter]" : "<empty>");
    }

    private void WritePair(JsValue key, JsValue value)
    {
        Write(key);
        Append(" => ");
        Write(value);
    }

    private void WriteState(ScriptPromise promise)
    {
        Append(promise.IsPending ? "<pending>" : promise.IsRejected ? "<rejected> " : "");
        if (!promise.IsPending) Write(promise.Result);
    }

    private void WriteItems(string open, string close, ulong count, IEnumerable<Action> items)
    {
        Append(open);
        var separator = " ";
        foreach (var write in items.Take(MaxItems).TakeWhile(_ => !IsFull))
        {
            Append(separator);
            write();
            separator = ", ";
        }

        if (count > MaxItems) Append($", ... {count - MaxItems} more");
        Append(count == 0 ? close : " " + close);
    }
}
