using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Jailed.HostValues;

/// <summary>A JsonElement that is an object or an array. Documents and values of JsonNode lead here too.</summary>
internal abstract class HostJson(object element, HostShape shape) : HostObject(element, shape)
{
    private const int LongText = 1024;

    private static readonly HostShape ArrayShape = new(HostForm.Array);
    private static readonly HostShape ObjectShape = new(HostForm.Dictionary);

    private Dictionary<HostKey, WeakReference>? _longTexts;

    private JsonElement Element => (JsonElement)Target;

    public static HostKind? KindOf(Type type) =>
        type == typeof(JsonElement) || type == typeof(JsonDocument) || type.IsAssignableTo(typeof(JsonValue))
            ? new(HostForm.Any, Open)
            : null;

    public override bool IsImmutable(HostCall call) => true;

    public override bool HasSameValue(HostCall call, HostObject other) =>
        other is HostJson json && JsonMarshal.GetRawUtf8Value(Element) == JsonMarshal.GetRawUtf8Value(json.Element);

    private static object? Open(HostCall call, object json, ObjectShape shape) =>
        (json is JsonElement ? JsonValues.Unwrap(json) : call.Run(json, JsonValues.Unwrap)) switch
        {
            JsonElement { ValueKind: JsonValueKind.Array } and var element => new Items(element),
            JsonElement and var element => new Properties(element),
            var leaf => leaf is null or Undefined ? leaf : Scalars.ToPlain(leaf),
        };

    private Reading Child(HostCall call, HostKey key, JsonElement child)
    {
        var size = child.ValueKind == JsonValueKind.String ? JsonMarshal.GetRawUtf8Value(child).Length : 0;
        if (size < LongText) return Reading.Stored(JsonValues.Unwrap(child));

        // Without this, a loop over "json.text[i]" would decode the whole string in each turn.
        if ((_longTexts ??= []).GetValueOrDefault(key)?.Target is not string text)
        {
            call.Reserve(2.0 * size);
            _longTexts[key] = new(text = child.GetString()!);
        }

        return new(Origin.Decoded, text);
    }

    /// <summary>The indexer of an element scans from the start, so the items are listed as they are passed.</summary>
    private sealed class Items(object element) : HostJson(element, ArrayShape)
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
    private sealed class Properties(object element) : HostJson(element, ObjectShape)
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
