using System.Runtime.CompilerServices;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Descriptors.Specialized;

namespace Jailed.Engines;

/// <summary>
/// A method or a getter in the layout of a built-in. Jint creates each when it is first read, from a layout that all
/// engines share, so a change here holds for every engine from then on.
/// </summary>
internal sealed class ShapeSlot : ISharedBetweenCalls
{
    private readonly BuiltinShape _shape;
    private readonly int _index;
    private Func<Function, JsValue>? _replace;

    private ShapeSlot(BuiltinShape shape, int index) =>
        (_shape, _index, IsGetter) = (shape, index, shape.Kinds[index] == BuiltinSlotKind.Accessor);

    public string Name => _shape.Names[_index].Name;

    public bool IsGetter { get; }

    /// <summary>The slots of a built-in that were not changed yet.</summary>
    public static IEnumerable<ShapeSlot> Of(string owner)
    {
        if (BuiltInShapes.Of(owner) is not { } shape) yield break;
        Unsafe.AsRef(in shape.Factories) ??= new Func<ObjectInstance, PropertyDescriptor>?[shape.Names.Length];
        for (var index = 0; index < shape.Names.Length; index++)
        {
            if (shape.Kinds[index] is BuiltinSlotKind.Function or BuiltinSlotKind.Accessor) yield return new(shape, index);
        }
    }

    /// <summary>Each engine gets what <paramref name="replace"/> makes of the original, which nothing else can reach.</summary>
    public void Replace(Func<Function, JsValue> replace)
    {
        _replace = replace;
        Install(IsGetter ? Accessor : Method);
    }

    /// <summary>Each engine gets a plain property that is undefined.</summary>
    public void Clear() => Install(static _ => new(JsValue.Undefined, PropertyFlag.NonEnumerable));

    private void Install(Func<ObjectInstance, PropertyDescriptor> factory)
    {
        _shape.Factories![_index] = factory;

        // Another call may be reading this layout, and must find the factory before the kind.
        Interlocked.MemoryBarrier();
        _shape.Kinds[_index] = BuiltinSlotKind.Factory;
    }

    private PropertyDescriptor Method(ObjectInstance owner) => new LazyPropertyDescriptor<(ShapeSlot Slot, ObjectInstance Owner)>(
        (this, owner), static state => state.Slot.Create(state.Owner), _shape.FunctionFlags[_index]);

    private PropertyDescriptor Accessor(ObjectInstance owner)
    {
        var setterSlot = _shape.SetterSlots[_index];
        var setter = setterSlot == ushort.MaxValue ? null : ((IBuiltinShaped)owner).MakeBuiltinFunction(setterSlot);
        return new GetSetPropertyDescriptor(Create(owner), setter, _shape.FunctionFlags[_index]);
    }

    private JsValue Create(ObjectInstance owner) => _replace!(((IBuiltinShaped)owner).MakeBuiltinFunction(_shape.FunctionSlots[_index]));
}
