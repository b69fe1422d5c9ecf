using Jailed.Engines;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>
/// Shows a value to people: briefly for a log, or as Node does for <c>util.inspect</c>. Invariant: the texts of the items that
/// are done stay in <see cref="_open"/>, where memory is measured, and no more items are made once they fill the length.
/// </summary>
internal sealed class Inspector(Sandbox sandbox, InspectOptions options)
{
    private const int MaxBufferBytes = 50;

    private static readonly string[] KindsWithContent =
        ["Promise", "ArrayBuffer", "DataView", "WeakMap", "WeakSet", "Map Iterator", "Set Iterator"];

    private readonly List<(ObjectInstance Value, List<string> Items)> _open = [];
    private readonly Dictionary<ObjectInstance, int> _cycles = new(ReferenceEqualityComparer.Instance);
    private long _length;

    /// <summary>The level of the object that was opened last, which tells how many levels are inside the one that closes.</summary>
    private int _lastLevel;

    private int Indent => 2 * _open.Count;

    public static string Show(Sandbox sandbox, JsValue value, InspectOptions options)
    {
        var inspector = new Inspector(sandbox, options);
        using var pin = new Pin(sandbox, inspector);
        var text = inspector.Show(value);
        return text[..Math.Min(text.Length, options.MaxLength)];
    }

    /// <summary>One value as it looks inside another in a log, where a string has quotes.</summary>
    public static string Show(Sandbox sandbox, JsValue value, int maxLength) => Show(sandbox, value, InspectOptions.ForLog(maxLength));

    private static string Hex(ReadOnlySpan<byte> bytes, int most)
    {
        var shown = bytes[..Math.Min(bytes.Length, most)].ToArray().Select(each => Convert.ToHexStringLower([each]));
        return string.Join(' ', shown) + (bytes.Length > most ? " " + ObjectLabels.More(bytes.Length - most, "byte") : "");
    }

    private string Counted(string text)
    {
        sandbox.Poll();
        _length += text.Length;
        return text;
    }

    private string Show(JsValue value) =>
        _length >= options.MaxLength ? "" : value is ObjectInstance container ? ShowObject(container) : Counted(ShowLeaf(value));

    private string ShowLeaf(JsValue value) => value switch
    {
        JsString text => QuotedText.OfString(sandbox, text.ToString(), options, Indent),
        JsBigInt => $"{value}n",
        JsNumber { Value: 0 and var zero } when double.IsNegative(zero) => "-0",
        _ => value.ToString(),
    };

    private string ShowObject(ObjectInstance value)
    {
        sandbox.Poll();
        sandbox.EnsureStack();
        if (value.IsProxy && !options.IsBrief) return Counted(ShowProxy(value));
        var levelsLeft = options.Depth == int.MaxValue ? double.PositiveInfinity : options.Depth - _open.Count;
        if (options.Custom?.CallDirectly(JsValue.Undefined, [value, levelsLeft]) is { } other && !ReferenceEquals(other, value))
        {
            return other is ObjectInstance ? Show(other) : Counted(Indented(other.ToString()));
        }

        if (_open.Exists(outer => ReferenceEquals(outer.Value, value))) return Counted(ShowCycle(value));
        if (value is not JsError && sandbox.PlatformClasses?.Find(value) is var (name, prototype))
        {
            return ShowPlatformObject(value, name, prototype);
        }

        var label = LabelOf(value);
        if (!options.IsBrief) return ShowItems(value, value, label with { Head = Indented(label.Head) });
        if (label.Head != "") return Counted(label.Head);
        return levelsLeft < 0 ? Counted(label.Name) : ShowItems(value, value, label);
    }

    private ObjectLabel LabelOf(ObjectInstance value) =>
        options.IsBrief ? ObjectLabels.Brief(value, _open.Count > 0, ShowLeaf) : ObjectLabels.Full(sandbox, value, ShowLeaf);

    private string ShowProxy(ObjectInstance proxy) => proxy.ProxyTarget is { } target ? $"Proxy({Show(target)})" : "<Revoked Proxy>";

    private string ShowPlatformObject(ObjectInstance value, string name, ObjectInstance prototype)
    {
        if (ByteWindow.Of(value) is { } window) return Counted($"<{name} {Hex(window.Bytes, MaxBufferBytes)}>");
        if (_open.Count > options.Depth) return Counted($"[{name}]");
        var contentOf = sandbox.PlatformScript("shared/classes").Get("contentOf");
        var content = contentOf.CallDirectly(JsValue.Undefined, [value, prototype]) as ObjectInstance ?? value;
        var label = LabelOf(content);
        return ShowItems(value, content, label with { Open = $"{name} {label.Open}" });
    }

    private string Indented(string text)
    {
        if (_open.Count == 0) return text;
        sandbox.Reserve(2.0 * (text.Length + (double)text.AsSpan().Count('\n') * Indent));
        return text.Replace("\n", "\n" + new string(' ', Indent), StringComparison.Ordinal);
    }

    private string ShowCycle(ObjectInstance value)
    {
        if (options.IsBrief) return "[Circular]";
        _cycles.TryAdd(value, _cycles.Count + 1);
        return $"[Circular *{_cycles[value]}]";
    }

    private string ShowItems(ObjectInstance value, ObjectInstance content, ObjectLabel label)
    {
        var (level, keys) = (_open.Count, KeysOf(content, label));
        using var pin = new Pin(sandbox, (content, keys));
        if (keys.Count == 0 && IsEmpty(content)) return Counted(label.WhenEmpty);
        if (level > options.Depth) return Counted(content is JsRegExp ? label.Head : label.Name);

        List<string> items = [];
        _open.Add((value, items));
        (_lastLevel, _length) = (level, _length + label.Open.Length);
        var isList = content is JsTypedArray or { IsAnyArray: true };
        var areNumbers = isList && AddElements(content, items) && keys.Count == 0;
        if (!isList) AddContent(content, items);
        var firstSorted = isList ? items.Count : 0;
        AddEach(items, keys, keys.Count, options.IsBrief ? options.MaxItems : int.MaxValue, key => ShowProperty(content, key));
        if (options.IsSorted) Sort(items, firstSorted);

        if (_cycles.TryGetValue(value, out var cycle)) label = label with { Head = $"<ref *{cycle}> {label.Head}".TrimEnd() };
        var layout = new ItemLayout(sandbox, options, 2 * level);
        var rows = isList ? layout.InColumns(items, areNumbers) : null;
        var text = layout.Join(label, rows ?? items, mayShareLine: rows is null && _lastLevel - level < options.Compact);
        _open.RemoveAt(level);
        return text;
    }

    private bool IsEmpty(ObjectInstance value) => value switch
    {
        JsMap map => map.Size == 0,
        JsSet set => set.Size == 0,
        JsTypedArray view => view.Length == 0,
        { IsAnyArray: true } => value.ReadLength() == 0,
        _ => options.IsBrief ? ScriptPromise.Of(value) is null : !KindsWithContent.Contains(ObjectKinds.Of(value)),
    };

    private List<JsValue> KeysOf(ObjectInstance value, ObjectLabel label)
    {
        var hasContent = value is JsMap or JsSet or JsTypedArray or { IsAnyArray: true } || ScriptPromise.Of(value) is not null;
        if (options.IsBrief) return hasContent ? [] : JsonWriter.KeysOf(sandbox, value);
        var keys = OwnKeys.BesideElements(sandbox, value, options.ShowsHidden);
        if (options.ShowsHidden && value.IsAnyArray) keys.Insert(0, PropertyKeys.Length);
        if (value is not JsError) return keys;

        // The head has said these already.
        bool IsInHead(JsValue key) => key is JsString && key.ToString() is "name" or "message" or "stack"
            && value.Get(key) is JsString text && TextSearch.Find(sandbox, label.Head, Indented(text.ToString()), 0) >= 0;
        if (!options.ShowsHidden) keys.RemoveAll(IsInHead);
        return [.. keys.Union(((JsValue[])["cause", "errors"]).Where(value.HasOwnProperty))];
    }

    private void Sort(List<string> items, int start)
    {
        // A comparer that throws would have its exception wrapped, so the sort is in steps that poll between them.
        var sorted = new PriorityQueue<string, string>(StringComparer.Ordinal);
        for (var index = start; index < items.Count; index++, sandbox.Poll()) sorted.Enqueue(items[index], items[index]);
        for (var index = start; index < items.Count; index++, sandbox.Poll()) items[index] = sorted.Dequeue();
    }

    private void AddEach<T>(List<string> items, List<T> parts, int count, int most, Func<T, string> show)
    {
        foreach (var part in parts.Take(most).TakeWhile(_ => _length < options.MaxLength)) items.Add(show(part));
        if (count > most) items.Add(More(count - most));
    }

    private string More(long count) => options.IsBrief ? $"... {count} more" : ObjectLabels.More(count, "item");

    /// <summary>A collection is copied first, since showing an item can run code that changes it.</summary>
    private void AddCollection<T>(List<string> items, IEnumerable<T> collection, int count, Func<T, string> show)
    {
        var parts = collection.Take(options.MaxItems).ToList();
        using var pin = new Pin(sandbox, parts);
        AddEach(items, parts, count, options.MaxItems, show);
    }

    private void AddContent(ObjectInstance value, List<string> items)
    {
        if (value is JsMap map) AddCollection(items, map, map.Size, entry => $"{Show(entry.Key)} => {Show(entry.Value)}");
        else if (value is JsSet set) AddCollection(items, set, set.Size, Show);
        else if (ScriptPromise.Of(value) is { } promise) items.Add(ShowState(promise));
        else if (IsEmpty(value)) return;
        else if (ByteWindow.Of(value) is not { } window) items.Add("<items unknown>");
        else if (value is JsArrayBuffer) items.AddRange(ShowBytes(window), $"[byteLength]: {window.Length}");
        else items.AddRange($"[byteLength]: {window.Bytes.Length}", $"[byteOffset]: {window.Offset}", $"[buffer]: {Show(window.Buffer)}");
    }

    private string ShowBytes(ByteWindow window)
    {
        const int MaxBytes = 1 << 16;
        return window.Buffer.Data is null ? "(detached)" : $"[Uint8Contents]: <{Hex(window.Bytes, Math.Min(options.MaxItems, MaxBytes))}>";
    }

    private string ShowState(ScriptPromise promise) =>
        promise.IsPending ? "<pending>" : (promise.IsRejected ? "<rejected> " : "") + Show(promise.Result);

    /// <summary>Returns whether all that it showed are numbers.</summary>
    private bool AddElements(ObjectInstance list, List<string> items)
    {
        var (index, length, areNumbers) = (0u, list is JsTypedArray view ? view.Length : list.ReadLength(), true);
        while (index < length && items.Count < options.MaxItems && _length < options.MaxLength)
        {
            sandbox.Poll();
            var property = list.GetOwnProperty(index);
            var isHole = !property.IsDataDescriptor() && !property.IsAccessorDescriptor();
            var next = isHole && !options.IsBrief && list is JsArray array ? Math.Max(index + 1, array.NextElement(index)) : index + 1;
            areNumbers &= property.Value is JsNumber or JsBigInt;
            if (isHole) items.Add(options.IsBrief ? "<empty>" : $"<{ObjectLabels.Count(next - index, "empty item")}>");
            else items.Add(ShowValue(list, property));
            index = next;
        }

        if (index == length) return areNumbers;
        items.Add(More(length - index));
        return areNumbers && list.GetOwnProperty(index).Value is JsNumber or JsBigInt;
    }

    private string ShowProperty(ObjectInstance owner, JsValue key)
    {
        var property = owner.GetOwnProperty(key);
        var name = key is not JsSymbol ? QuotedText.OfKey(sandbox, key.ToString(), isHidden: !property.Enumerable, options)
            : property.Enumerable ? key.ToString() : $"[{key}]";
        return $"{Counted(name)}: {ShowValue(owner, property)}";
    }

    private string ShowValue(ObjectInstance owner, PropertyDescriptor property)
    {
        if (!property.IsAccessorDescriptor()) return Show(property.Value ?? JsValue.Undefined);
        if (options.IsBrief) return Counted("[Getter]");
        var kind = property.Get is not ObjectInstance ? "Setter" : property.Set is ObjectInstance ? "Getter/Setter" : "Getter";
        if (!options.RunsGetters || property.Get is not ObjectInstance getter) return $"[{kind}]";
        var value = getter.CallDirectly(owner, []);
        return value is ObjectInstance ? $"[{kind}] {Show(value)}" : $"[{kind}: {Show(value)}]";
    }
}
