using Jailed.Engines;
using Jint.Native;
using Jint.Native.Function;

namespace Jailed.Globals;

/// <summary>
/// Enforces the permit table. Jint creates each built-in method when it is first read, from a layout that all engines
/// share. This changes those layouts, once, so that the method is born inside a <see cref="Guard"/>:
/// there is no unguarded original to reach, and a method that is never read costs nothing.
/// </summary>
internal static class ShapePatch
{
    private static readonly Lazy<bool> Core = new(() => Patch(PermitTable.Owners));
    private static readonly Lazy<bool> Intl = new(() => Patch(IntlPermits.Owners));

    public static void Apply() => _ = Core.Value;

    public static void ApplyToIntl() => _ = Intl.Value;

    private static bool Patch(Owner[] owners)
    {
        foreach (var owner in owners)
        {
            foreach (var slot in ShapeSlot.Of(owner.Name)) Patch(slot, owner[slot.Name]);
        }

        return true;
    }

    private static void Patch(ShapeSlot slot, Verdict? verdict)
    {
        // Jint's getters take constant time and check their receiver, so most stay as they are.
        if (slot.IsGetter && verdict is null or { Body: null, Refusal: null }) return;
        verdict ??= Verdict.Refused("it is not in the permit table");
        if (slot.IsGetter && verdict.Refusal is not null) slot.Clear();
        else slot.Replace(Enforce);

        JsValue Enforce(Function original)
        {
            if (MeteredEngine.Of(original.Engine) is not Sandbox sandbox) return original;
            return verdict.Refusal is null ? new Guard(sandbox, original, verdict) : JsValue.Undefined;
        }
    }
}
