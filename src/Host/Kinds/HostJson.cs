using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Jailed.HostValues;

/// <summary>A JsonElement that is an object or an array. Documents and values of JsonNode lead here too.</summary>
internal abstract class HostJson(object element, HostShape shape, ScriptMemory? memory) : HostObject(element, shape)
{
    private const int LongText = 1024;

    private static readonly JsonDocumentOptions AnyJson = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = int.MaxValue,
    };

    private static readonly HostShape ArrayShape = new(HostForm.Array);
    private static readonly HostShape ObjectShape = new(HostForm.Dictionary);

    private Dictionary<HostKey, WeakReference>? _longTexts;

    public override ScriptMemory? Memory => memory;

    private JsonElement Element => (JsonElement)Target;

    public static HostKind? KindOf(Type type) =>
        type == typeof(JsonElement) || type == typeof(JsonDocument) || type.IsAssignableTo(typeof(JsonValue))
            ? new(HostForm.Any, Open)
            : null;

    /// <summary>A copy of the host's JSON, which stays the host's data.</summary>
    public static JsonElement Parse(ReadOnlySpan<byte> json) => JsonElement.Parse(json, AnyJson);

    /// <summary>Opens JSON that was made for the script, or one property of it.</summary>
    public static object? Parse(HostCall call, ReadOnlySpan<byte> json, string? property = null)
    {
        // The text, and as much again for its index.
        var size = 2L * json.Length;
        call.Reserve(size);
        var root = Parse(json);
        return Opened(JsonValues.Unwrap(property is null ? root : root.GetProperty(property)), new(size));
    }

    public override bool IsImmutable(HostCall call) => true;

    public override bool HasSameValue(HostCall call, HostObject other) =>
        other is HostJson json && JsonMarshal.GetRawUtf8Value(Element) == JsonMarshal.GetRawUtf8Value(json.Element);

    private static object? Open(HostCall call, object json, ObjectShape shape) =>
        Opened(json is JsonElement ? JsonValues.Unwrap(json) : call.Run(json, JsonValues.Unwrap), null);

    private static object? Opened(object? value, ScriptMemory? memory) => value switch
    {
        JsonElement { ValueKind: JsonValueKind.Array } => new Items(value, memory),
        JsonElement => new Properties(value, memory),
        _ => value,
    };

    private Reading Child(HostCall call, HostKey key, JsonElement child)
    {
        var size = child.ValueKind == JsonValueKind.String ? JsonMarshal.GetRawUtf8Value(child).Length : 0;
        if (size < LongText) return Reading.Stored(Opened(JsonValues.Unwrap(child), memory));

        // Without this, a loop over "json.text[i]" would decode the whole string in each turn.
        if ((_longTexts ??= []).GetValueOrDefault(key)?.Target is not string text)
        {
            call.Reserve(2.0 * size);
            _longTexts[key] = new(text = child.GetString()!);
        }

        return new(Origin.Decoded, text);
    }

    /// <summary>The indexer of an element scans from the start, so the items are listed as they are passed.</summary>
    private sealed class Items(object element, ScriptMemory? memory) : HostJson(element, ArrayShape, memory)
    {
        private readonly int _count = ((JsonElement)element).GetArrayLength();
        private JsonElement.ArrayEnumerator _rest = ((JsonElement)element).EnumerateArray();
        private List<JsonElement>? _passed;

        public override int Count(HostCall call) => _count;

        public override Reading Read(HostCall call, HostKey key)
        {
            if (key.Name is not null || key.Index >= _count) return Reading.Missing;
            for (_passed ??= []; _passed.Count <= key.Index && _rest.MoveNext(); call.Poll()) _passed.Add(_rest.Current);
            return Child(call, key, _passed[key.Index]);
        }
    }

    /// <summary>Of two equal keys the last one counts, as in <c>JSON.parse</c>.</summary>
    private sealed class Properties(object element, ScriptMemory? memory) : HostJson(element, ObjectShape, memory)
    {
        // A lookup scans the properties, which is quickest until there are many of both.
        private const int ScanLimit = 16;

        private Dictionary<string, JsonElement>? _index;
        private int _lookups;

        public override int Count(HostCall call) => Element.GetPropertyCount();

        public override IReadOnlyList<string> Keys(HostCall call) => [.. (_index ?? Index(call)).Keys];

        public override bool Has(HostCall call, string name) => TryFind(call, name, out _);

        public override Reading Read(HostCall call, HostKey key) =>
            TryFind(call, key.Name!, out var child) ? Child(call, key, child) : Reading.Missing;

        private bool TryFind(HostCall call, string name, out JsonElement child)
        {
            // The framework's lookup throws on half of a surrogate pair.
            var isBusy = ++_lookups == ScanLimit && Count(call) > ScanLimit;
            if (_index is null && (isBusy || name.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF'))) _index = Index(call);
            return _index is null ? Element.TryGetProperty(name, out child) : _index.TryGetValue(name, out child);
        }

        private Dictionary<string, JsonElement> Index(HostCall call)
        {
            var count = Count(call);
            call.Reserve((double)HostDictionary.EntrySize * count);
            var index = new Dictionary<string, JsonElement>(count);
            foreach (var property in Element.EnumerateObject()) index[property.Name] = property.Value;
            return index;
        }
    }
}
