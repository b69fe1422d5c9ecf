using System.Runtime.CompilerServices;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Jailed.Engines;

/// <summary>
/// Finds an own property of one object with no side effect, through a site's cache. The cache has two shapes, each with the
/// property's slot or <see cref="Absent"/>, and one other object with its descriptor, good while its version stays the same.
/// </summary>
internal static class PropertyLookup
{
    public const short Absent = -1;
    private const InternalTypes ShapeFlags = InternalTypes.ShapeMode | InternalTypes.HasLazySlots;
    private const InternalTypes Unusual = InternalTypes.ExoticGet | InternalTypes.OwnValueHook | InternalTypes.ShapeMode;

    public static bool IsSpecial(string name) =>
        name is "" or "length" or "name" or "prototype" or "constructor" or "arguments" or "caller" or "lastIndex" or "Infinity" or "NaN"
        || name[0] is '-' or (>= '0' and <= '9');

    [MethodImpl(AggressiveInlining)]
    public static JsObject? AsShaped(JsValue value) =>
        (value._type & ShapeFlags) == InternalTypes.ShapeMode ? Unsafe.As<JsObject>(value) : null;

    [MethodImpl(AggressiveInlining)]
    public static int SlotIn(Shape shape, ref Cache cache, Site site)
    {
        if (shape == cache.Shape) return cache.Slot;
        return shape == cache.OtherShape ? cache.OtherSlot : Learn(shape, ref cache, site);
    }

    /// <summary>For an object without a shape. False if only the object itself can tell.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool TryDescribe(ObjectInstance owner, ref Cache cache, Site site, out PropertyDescriptor? found)
    {
        if (ReferenceEquals(owner, cache.Holder) && owner._propertiesVersion == cache.Version)
        {
            found = Unsafe.As<PropertyDescriptor?>(cache.Data);
            return true;
        }

        // The commonest way to a method.
        found = null;
        return (owner is JsArray { _properties: null } && !site.IsSpecialName) || TryLearn(owner, ref cache, site, out found);
    }

    [MethodImpl(NoInlining)]
    private static int Learn(Shape shape, ref Cache cache, Site site)
    {
        var slot = shape.TryGetSlot(in site.Key, out var own) ? own : Absent;
        if (slot > short.MaxValue) return slot;
        if (cache.Shape is null) (cache.Shape, cache.Slot) = (shape, (short)slot);
        else (cache.OtherShape, cache.OtherSlot) = (shape, (short)slot);
        return slot;
    }

    private static bool TryLearn(ObjectInstance owner, ref Cache cache, Site site, out PropertyDescriptor? found)
    {
        found = null;
        if ((owner._type & Unusual) != 0 || (site.IsSpecialName && !TreatsAsUsual(owner, site))) return false;
        if ((owner._type & InternalTypes.BuiltinShapeMode) != 0)
        {
            found = owner.GetOwnProperty(site.Value!);
            if (found == PropertyDescriptor.Undefined) found = null;
        }
        else if (KeepsAllInItsTable(owner))
        {
            owner._properties?.TryGetValue(site.Key, out found);
        }
        else
        {
            return false;
        }

        // One object is remembered: the one at which the search ends.
        if (found is not null || owner._prototype is null)
        {
            (cache.Holder, cache.Version, cache.Data) = (owner, owner._propertiesVersion, found);
        }

        return true;
    }

    private static bool TreatsAsUsual(ObjectInstance owner, Site site) =>
        owner is JsObject or ObjectPrototype || (owner is Function.ObjectInstanceWithConstructor && site.Name != "constructor");

    /// <summary>But for the special names.</summary>
    private static bool KeepsAllInItsTable(ObjectInstance owner) => owner
        is JsObject or JsArray or ScriptFunction or Function.ObjectInstanceWithConstructor
        or JsRegExp or JsMap or JsSet or JsDate or JsTypedArray;
}
