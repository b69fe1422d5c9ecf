using Jailed.Engines;
using Jailed.HostValues;
using Jint.Native;
using Jint.Native.Object;

namespace Jailed.Globals;

/// <summary>A view of a record or a dictionary.</summary>
internal sealed class ObjectView(HostBridge bridge, HostObject source, in Place place) : HostView(bridge, source, place)
{
    protected override HostKey KeyOf(JsValue key) => key.ToString();

    protected override bool TryRead(JsValue key, out JsValue value) => TryReadChild(key.ToString(), out value);

    protected override OwnPropertyProbe Probe(JsValue key)
    {
        var name = key.ToString();
        var isPresent = Bridge.Gate.Ask((Source, name), static (call, at) => at.Source.Has(call, at.name), Place);
        return isPresent ? OwnPropertyProbe.Enumerable : OwnPropertyProbe.Missing;
    }

    /// <summary>In JavaScript's order, which puts array indices first.</summary>
    protected override List<JsValue> Keys()
    {
        var (keys, indices) = (new List<JsValue>(), new List<uint>());
        foreach (var name in Bridge.Gate.Ask(Source, static (call, source) => source.Keys(call), Place))
        {
            Sandbox.Poll();
            if (PropertyKeys.IsIndex(name, out var index)) indices.Add(index);
            else keys.Add(Bridge.ToScript(name, Place));
        }

        indices.Sort();
        keys.InsertRange(0, indices.Select(index => PropertyKeys.OfIndex(index)));
        return keys;
    }
}
