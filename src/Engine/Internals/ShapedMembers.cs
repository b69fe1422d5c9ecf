using System.Runtime.CompilerServices;
using Jint.Native;
using Jint.Native.Object;

namespace Jailed.Engines;

/// <summary>Reads an object's members by slot. Most objects share a shape, which lists their keys in the order of their slots.</summary>
internal readonly struct ShapedMembers
{
    private readonly Shape? _shape;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ShapedMembers(ObjectInstance owner)
    {
        var shape = owner.HasSharedShape ? ((JsObject)owner).ShapeOf : null;
        if (shape is not null && shape.TryGetOrderedKeyStrings(out var keys)) (_shape, Keys) = (shape, keys);
    }

    /// <summary>Null for an object with no such list.</summary>
    public JsValue[]? Keys { get; }

    /// <summary>It reads by key if there was no list, or the object has changed since.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public JsValue Read(ObjectInstance owner, int slot, JsValue key) =>
        _shape is not null && ((JsObject)owner).ShapeOf == _shape ? ((JsObject)owner).GetSlotForRead(slot) : owner.Get(key);
}
