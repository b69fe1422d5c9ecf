using Jailed.Engines;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// Guards for built-ins that list keys. A string or a typed array has a key for each element, at many times the element's size.
/// </summary>
internal static class ObjectGuards
{
    /// <param name="index">The argument whose keys are listed.</param>
    /// <param name="weight">How many times the size of a key the built-in allocates for each.</param>
    public static GuardBody ListingKeys(int index, int weight) => (guard, self, arguments) =>
    {
        ReserveKeys(guard, arguments.At(index), weight);
        return guard.CallOriginal(self, arguments);
    };

    public static JsValue ListingSymbols(Guard guard, JsValue self, JsValue[] arguments)
    {
        guard.Sandbox.GuardSymbolMembers();
        ReserveKeys(guard, arguments.At(0), 1);
        return guard.CallOriginal(self, arguments);
    }

    /// <summary>One source at a time, since the same large one can be given a million times.</summary>
    public static JsValue Assign(Guard guard, JsValue self, JsValue[] arguments)
    {
        var target = TypeConverter.ToObject(guard.Realm, arguments.At(0));
        using var pin = new Pin(guard.Sandbox, target);
        for (var i = 1; i < arguments.Length; i++)
        {
            ReserveKeys(guard, arguments[i], 2);
            guard.CallOriginal(self, target, arguments[i]);
        }

        return target;
    }

    private static void ReserveKeys(Guard guard, JsValue owner, int weight) =>
        guard.Sandbox.Reserve(Growth.IndexCount(owner) * Growth.BytesPerKey * weight);
}
