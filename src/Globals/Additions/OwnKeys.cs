using Jailed.Engines;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Lists properties without making a key for each element of a list, which would take many times its size.</summary>
internal static class OwnKeys
{
    /// <summary>The names and then the symbols that an object has beside any elements and its length.</summary>
    public static List<JsValue> BesideElements(Sandbox sandbox, ObjectInstance owner, bool withHidden)
    {
        var hasElements = owner is JsTypedArray or { BoxedString: not null } or { IsProxy: false, IsAnyArray: true };
        if (!hasElements) sandbox.Reserve(Growth.IndexCount(owner) * Growth.BytesPerKey);
        var keys = hasElements ? owner.NamesBesideElements() : owner.GetOwnPropertyKeys(Types.String);

        // A typed array lists its elements whatever it is asked for.
        keys = [.. keys, .. hasElements ? owner.StoredSymbols() : owner.GetOwnPropertyKeys(Types.Symbol)];
        return keys.FindAll(key =>
        {
            sandbox.Poll();
            return withHidden || owner.ProbeOwnProperty(key) == OwnPropertyProbe.Enumerable;
        });
    }
}
