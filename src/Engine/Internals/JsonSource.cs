using Jint;
using Jint.Native;
using Jint.Native.Json;
using Jint.Native.Object;

namespace Jailed.Engines;

/// <summary>Where in a JSON text one value came from, for a reviver. The default value is nowhere.</summary>
internal readonly struct JsonSource
{
    private readonly JsonParseNode? _node;

    private JsonSource(JsonParseNode? node) => _node = node;

    public static (JsValue Value, JsonSource Source) Parse(Engine engine, string text)
    {
        var parsed = new JsonParser(engine).ParseWithSourceInfo(text);
        return (parsed.Value, new(parsed.Node));
    }

    /// <summary>The text that a result of <c>JSON.rawJSON</c> stands for, or null.</summary>
    public static string? RawTextOf(JsValue value) => (value as JsRawJson)?.RawJson;

    /// <summary>Nowhere, if a reviver has put another object in this one's place.</summary>
    public JsonSource For(ObjectInstance container) => ReferenceEquals(_node?.OriginalValue ?? container, container) ? this : default;

    /// <summary>The range of a primitive's text, unless a reviver has changed the value.</summary>
    public Range? RangeOf(JsValue value) =>
        _node is { IsPrimitive: true, OriginalValue: { } original } && JsValue.SameValue(value, original) ? _node.Start.._node.End : null;

    public JsonSource Element(ulong index) =>
        _node?.Elements is { } elements && index < (ulong)elements.Count ? new(elements[(int)index]) : default;

    public JsonSource Member(JsValue key) => new(_node?.Entries?.GetValueOrDefault(key.ToString()));
}
