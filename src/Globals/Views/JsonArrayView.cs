using System.Text.Json;
using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>A JsonElement that is an array. Its indexer scans from the start, so the elements are listed as they are passed.</summary>
internal sealed class JsonArrayView(HostBridge bridge, object target, HostType type, in Place place) : ArrayView(bridge, target, type, place)
{
    private readonly List<JsonElement> _passed = [];
    private JsonElement.ArrayEnumerator _rest;
    private int _count = -1;

    public override bool IsImmutable => true;

    protected override int Count => _count >= 0 ? _count : _count = Bridge.Gate.Read(this, static view => view.Open(), Place);

    public override bool TryGetItem(int index, out JsValue value)
    {
        if (index >= Count)
        {
            value = Undefined;
            return false;
        }

        do
        {
            Sandbox.Poll();
        }
        while (_passed.Count <= index && Bridge.Gate.Read(this, static view => view.Pass(), Place));

        value = JsonView.Child(Bridge, _passed[index], Place.Child(this, null, index));
        return true;
    }

    private int Open()
    {
        _rest = ((JsonElement)Target).EnumerateArray();
        return ((JsonElement)Target).GetArrayLength();
    }

    private bool Pass()
    {
        var hasMore = _rest.MoveNext();
        _passed.Add(_rest.Current);
        return hasMore;
    }
}
