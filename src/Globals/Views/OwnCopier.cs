using Jailed.Engines;
using Jailed.HostValues;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Where writes are allowed but the host's value is immutable, gives the script a copy that it can change.</summary>
internal sealed class OwnCopier(HostBridge bridge) : IHoldsHostData
{
    // An entry here, and the view that the copy was read through.
    private const int Overhead = 256;

    private readonly Dictionary<Identity, (HostObject Source, ObjectInstance Copy)> _copies = [];

    public JsValue CopyOf(HostView view, in Identity identity)
    {
        if (_copies.TryGetValue(identity, out var known) && StandsFor(known.Source, view))
        {
            return known.Copy;
        }

        var sandbox = bridge.Sandbox;
        sandbox.EnsureStack();
        sandbox.Reserve(Overhead);
        ObjectInstance copy = view.ActsAsArray ? new JsArray(sandbox.Engine) : new JsObject(sandbox.Engine);

        // Known before it is filled, since it may contain itself.
        _copies[identity] = (view.Source, copy);
        bridge.Kept.AddRange(copy, view, identity.Owner as HostView ?? JsValue.Undefined);
        if (view is ArrayView list)
        {
            for (var i = 0; list.TryGetItem(i, out var item); i++)
            {
                sandbox.Poll();
                ((JsArray)copy).Push(item);
            }

            return copy;
        }

        foreach (var key in view.GetOwnPropertyKeys(Types.String))
        {
            sandbox.Poll();
            copy.CreateDataProperty(key, view.Get(key));
        }

        return copy;
    }

    private bool StandsFor(HostObject known, HostView view) =>
        known.Target == view.Source.Target || bridge.Importer.HaveSameValue(known, view.Source, view.Place);
}
