using System.Runtime.InteropServices;
using System.Text.Json;
using Jailed.HostValues;
using Jint.Native;
using Jint.Native.Object;

namespace Jailed.Globals;

/// <summary>A JsonElement that is an object. Of two equal keys the last one counts, as in <c>JSON.parse</c>.</summary>
internal sealed class JsonObjectView(HostBridge bridge, object target, HostType type, in Place place) : HostView(bridge, target, type.AsData, place)
{
    // A lookup scans the properties, which is quickest until there are many of both.
    private const int ScanLimit = 16;
    private const int EntrySize = 96;

    private Dictionary<string, JsonElement>? _index;
    private int _lookups;

    public override bool IsImmutable => true;

    private JsonElement Element => (JsonElement)Target;

    private int Count => Bridge.Gate.Read(Element, static element => element.GetPropertyCount(), Place);

    protected override bool TryRead(JsValue key, out JsValue value)
    {
        var name = key.ToString();
        var (child, offset) = Find(name);
        value = offset < 0 ? Undefined : JsonView.Child(Bridge, child, Place.Child(this, name, offset));
        return offset >= 0;
    }

    protected override OwnPropertyProbe Probe(JsValue key) => Find(key.ToString()).Offset < 0 ? OwnPropertyProbe.Missing : OwnPropertyProbe.Enumerable;

    protected override List<JsValue> Keys() => InKeyOrder((_index ?? Index()).Keys);

    /// <summary>A child and where its text starts, or -1.</summary>
    private (JsonElement Child, int Offset) Find(string name)
    {
        // The framework's lookup throws on half of a surrogate pair.
        if (_index is null && ((++_lookups == ScanLimit && Count > ScanLimit) || name.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')))
        {
            _index = Index();
        }

        return Bridge.Gate.Read((this, name), static at => at.Item1.Locate(at.name), Place);
    }

    private (JsonElement Child, int Offset) Locate(string name) =>
        (_index is null ? Element.TryGetProperty(name, out var child) : _index.TryGetValue(name, out child))
        && JsonMarshal.GetRawUtf8Value(Element).Overlaps(JsonMarshal.GetRawUtf8Value(child), out var offset)
            ? (child, offset)
            : (default, -1);

    private Dictionary<string, JsonElement> Index()
    {
        var count = Count;
        Sandbox.Reserve((double)EntrySize * count);
        return Bridge.Gate.Read(
            (Element, count),
            static source =>
            {
                var index = new Dictionary<string, JsonElement>(source.count);
                foreach (var property in source.Element.EnumerateObject())
                {
                    index[property.Name] = property.Value;
                }

                return index;
            },
            Place);
    }
}
