using System.Runtime.InteropServices;
using System.Text.Json;
using Jailed.HostValues;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>What the views of a JSON object and a JSON array have in common.</summary>
internal static class JsonView
{
    private const int LargeText = 1024;

    public static HostView For(HostBridge bridge, object element, HostType type, in Place place) =>
        ((JsonElement)element).ValueKind == JsonValueKind.Array ? new JsonArrayView(bridge, element, type, place) : new JsonObjectView(bridge, element, type, place);

    /// <summary>A child of a view. Its slot must be its alone.</summary>
    public static JsValue Child(HostBridge bridge, JsonElement child, in Place place)
    {
        var size = bridge.Gate.Read(child, static child => child.ValueKind == JsonValueKind.String ? JsonMarshal.GetRawUtf8Value(child).Length : 0, place);
        if (size < LargeText)
        {
            return bridge.ToScript(bridge.Gate.Read(child, JsonValues.Unwrap, place), place);
        }

        // Without this, a loop over "json.text[i]" would decode the whole string in each turn.
        var identity = new Identity(place.Parent!, place.Slot);
        if (bridge.Importer.Identities.Find(identity) is { } known)
        {
            return known;
        }

        bridge.Sandbox.Reserve(2.0 * size);
        return bridge.Importer.Identities.Add(identity, bridge.Gate.Read(child, static child => JsString.Create(child.GetString()!), place));
    }
}
