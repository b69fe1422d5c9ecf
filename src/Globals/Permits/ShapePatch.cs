using System.Runtime.CompilerServices;
using Jailed.Engines;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Descriptors.Specialized;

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
            if (owner.Shape is not { } shape) continue;
            ref var factories = ref Unsafe.AsRef(in shape.Factories);
            factories ??= new Func<ObjectInstance, PropertyDescriptor>?[shape.Names.Length];
            for (var index = 0; index < shape.Names.Length; index++)
            {
                var (kind, verdict) = (shape.Kinds[index], owner[shape.Names[index].Name]);

                // Jint's getters take constant time and check their receiver, so most stay as they are.
                if (kind != BuiltinSlotKind.Function && (kind != BuiltinSlotKind.Accessor || verdict is null or { Body: null, Refusal: null })) continue;
                var slot = new Slot(owner.Name, shape, index, verdict ?? Verdict.Refused("it is not in the permit table"));
                factories[index] = kind == BuiltinSlotKind.Function ? slot.Method : slot.Accessor;

                // Another call may be reading this layout, and must find the factory before the kind.
                Interlocked.MemoryBarrier();
                shape.Kinds[index] = BuiltinSlotKind.Factory;
            }
        }

        return true;
    }

    private sealed class Slot(string ownerName, BuiltinShape shape, int index, Verdict verdict) : ISharedBetweenCalls
    {
        public PropertyDescriptor Method(ObjectInstance owner) =>
            new LazyPropertyDescriptor<(Slot Slot, ObjectInstance Owner)>((this, owner), static state => state.Slot.Create(state.Owner), shape.FunctionFlags[index]);

        public PropertyDescriptor Accessor(ObjectInstance owner)
        {
            if (verdict.Refusal is not null) return new(JsValue.Undefined, PropertyFlag.NonEnumerable);
            var setter = shape.SetterSlots[index] == ushort.MaxValue ? null : ((IBuiltinShaped)owner).MakeBuiltinFunction(shape.SetterSlots[index]);
            return new GetSetPropertyDescriptor(Create(owner), setter, shape.FunctionFlags[index]);
        }

        private JsValue Create(ObjectInstance owner)
        {
            var original = ((IBuiltinShaped)owner).MakeBuiltinFunction(shape.FunctionSlots[index]);
            if (MeteredEngine.Of(owner.Engine) is not Sandbox sandbox) return original;
            var isPermitted = verdict.Refusal is null && sandbox.Settings.BuiltIns.Keeps(ownerName, shape.Names[index].Name);
            return isPermitted ? new Guard(sandbox, original, verdict) : JsValue.Undefined;
        }
    }
}
