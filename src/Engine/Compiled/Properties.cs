using System.Runtime.CompilerServices;
using Acornima.Ast;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static Jailed.Engines.PropertyLookup;

namespace Jailed.Engines;

/// <summary>Reads and writes of a property whose name is in the text. What is not plain data on a plain object goes to Jint.</summary>
internal static class Properties
{
    /// <summary>A longer chain is Jint's, where a search counts as a statement.</summary>
    private const int MaxPrototypes = 8;
    private const PropertyFlag NotPlain = PropertyFlag.CustomJsValue | PropertyFlag.NonData;

    [MethodImpl(NoInlining)]
    public static JsValue Get(JsValue target, Frame frame, int site)
    {
        ref var cache = ref frame.Closure.Caches[site];
        if (AsShaped(target) is { } shaped && shaped._shape == cache.Shape && cache.Slot >= 0) return shaped.GetSlot(cache.Slot);
        return Search(target, ref cache, frame, site);
    }

    [MethodImpl(NoInlining)]
    public static JsValue GetLength(JsValue target, Frame frame, int site) => target switch
    {
        JsArray { _lengthValue: { } length, _lengthDescriptor: null } => length,
        _ when (target._type & InternalTypes.String) != 0 => JsNumber.Create(Unsafe.As<JsString>(target).Length),
        _ => Get(target, frame, site),
    };

    [MethodImpl(NoInlining)]
    public static void Set(JsValue target, JsValue value, Frame frame, int site)
    {
        ref var cache = ref frame.Closure.Caches[site];
        if (AsShaped(target) is { } shaped && shaped._shape == cache.Shape && cache.Slot >= 0) shaped.SetSlot(cache.Slot, value);
        else SetSlowly(target, value, ref cache, frame, site);
    }

    public static JsValue GetOfSuper(JsValue self, Frame frame, int index)
    {
        var site = frame.Reach(index);
        var reference = frame.Engine._referencePool.Rent(Scopes.ThisScope(frame).GetSuperBase(), site.Value!, strict: true, self);
        if (!site.IsReference) RequireSomething(reference.Base, site.Value!, frame, site);
        return frame.Engine.GetValue(reference, returnReferenceToPool: false);
    }

    /// <summary>Each evaluation of a class has its own. The cache's data is the last one that was found.</summary>
    [MethodImpl(NoInlining)]
    public static JsValue PrivateName(Frame frame, int site)
    {
        var names = frame.Closure.Function._privateEnvironment!;
        ref var cache = ref frame.Closure.Caches[site];
        if (cache.Data is ResolvedName known && known.Names == names) return known.Name;
        var name = names.ResolvePrivateIdentifier(frame.Reach(site).Name)!;
        cache.Data = new ResolvedName(names, name);
        return name;
    }

    [MethodImpl(NoInlining)]
    public static JsValue GetByJint(JsValue target, JsValue key, Frame frame, int index)
    {
        var site = frame.Reach(index);
        if (target.IsObject() && key.IsString()) return target.Get(key, target);
        if (!site.IsReference) RequireSomething(target, key, frame, site);
        return frame.Engine.GetValue(frame.Engine._referencePool.Rent(target, key, strict: true, null), returnReferenceToPool: true);
    }

    [MethodImpl(NoInlining)]
    public static void SetByJint(JsValue target, JsValue key, JsValue value, Frame frame, int site)
    {
        frame.Reach(site);
        var reference = frame.Engine._referencePool.Rent(target, key, strict: true, null);
        frame.Engine.PutValue(reference, value);
        frame.Engine._referencePool.Return(reference);
    }

    public static bool Delete(JsValue target, JsValue key, Frame frame, int site)
    {
        frame.Reach(site);
        var owner = TypeConverter.ToObject(frame.Realm, target);
        key = TypeConverter.ToPropertyKey(key);
        if (!owner.Delete(key)) Throw.TypeError(frame.Realm, $"Cannot delete property '{key}' of {owner.Type}");
        return true;
    }

    private static JsValue Search(JsValue target, ref Cache cache, Frame frame, int index)
    {
        var site = frame.SiteAt(index);
        var owner = target.IsObject() ? Unsafe.As<ObjectInstance>(target)
            : target.IsString() && !site.IsSpecialName ? frame.Realm.Intrinsics.String.PrototypeObject
            : null;
        for (var depth = 0; owner is not null && depth < MaxPrototypes; depth++)
        {
            if (AsShaped(owner) is { } shaped)
            {
                if (SlotIn(shaped._shape!, ref cache, site) is >= 0 and var slot) return shaped.GetSlot(slot);
            }
            else
            {
                if (!TryDescribe(owner, ref cache, site, out var found)) break;
                if (found is { _value: { } value } && (found._flags & NotPlain) == 0) return value;
                if (found is not null) return CallGetter(found, target, frame, index);
            }

            owner = owner._prototype;
            if (owner is null) return JsValue.Undefined;
        }

        return GetByJint(target, site.Value!, frame, index);
    }

    private static JsValue CallGetter(PropertyDescriptor property, JsValue target, Frame frame, int site)
    {
        frame.Reach(site);
        return frame.Resume(ObjectInstance.UnwrapJsValue(property, target));
    }

    private static void SetSlowly(JsValue target, JsValue value, ref Cache cache, Frame frame, int index)
    {
        var site = frame.SiteAt(index);
        if (target is not JsObject plain || !TrySet(plain, value, ref cache, site)) SetByJint(target, site.Value!, value, frame, index);
    }

    private static bool TrySet(JsObject target, JsValue value, ref Cache cache, Site site)
    {
        if (AsShaped(target) is not null)
        {
            var slot = SlotIn(target._shape!, ref cache, site);
            if (slot < 0) return TryAdd(target, value, ref cache, site);
            target.SetSlot(slot, value);
            return true;
        }

        if (!TryDescribe(target, ref cache, site, out var found)) return false;
        if (found is null) return TryAdd(target, value, ref cache, site);
        if ((found._flags & (NotPlain | PropertyFlag.Writable)) != PropertyFlag.Writable) return false;
        found._value = value;
        return true;
    }

    private static bool TryAdd(JsObject target, JsValue value, ref Cache cache, Site site)
    {
        if (!target.Extensible || !IsFreeToAdd(target._prototype, ref cache, site)) return false;
        var isBuilding = (target._type & InternalTypes.ShapeBuilding) != 0 && Literals.FitsShape(site.Name);
        return (isBuilding && TryExtend(target, value, ref cache, site)) || target.CreateDataProperty(site.Value!, value);
    }

    /// <summary>When the cache's other shape is its first with this property added, no table of transitions is needed.</summary>
    private static bool TryExtend(JsObject target, JsValue value, ref Cache cache, Site site)
    {
        var shape = target._shape!;
        var hasRoom = shape.SlotCount < JsObject.InlineCapacity + (target._overflow?.Length ?? 0);
        if (hasRoom && cache.OtherShape?.Parent == shape && cache.OtherSlot == shape.SlotCount)
        {
            target.SetSlot(shape.SlotCount, value);
            target._shape = cache.OtherShape;
            target._propertiesVersion++;
            return true;
        }

        if (!target.TryShapeAdd(in site.Key, value)) return false;
        (cache.OtherShape, cache.OtherSlot) = (target._shape, (short)shape.SlotCount);
        return true;
    }

    /// <summary>True if no prototype has a setter or a read-only property of the name.</summary>
    private static bool IsFreeToAdd(ObjectInstance? prototype, ref Cache cache, Site site)
    {
        for (var depth = 0; prototype is not null; prototype = prototype._prototype, depth++)
        {
            if (depth == MaxPrototypes) return false;
            if (AsShaped(prototype) is { } shaped)
            {
                if (shaped._shape!.TryGetSlot(in site.Key, out _)) return true;
                continue;
            }

            if (!TryDescribe(prototype, ref cache, site, out var found)) return false;
            if (found is not null) return (found._flags & (NotPlain | PropertyFlag.Writable)) == PropertyFlag.Writable;
        }

        return true;
    }

    private static void RequireSomething(JsValue target, JsValue key, Frame frame, Site site)
    {
        if (!Values.IsNullish(target)) return;
        var name = key.IsPrimitive() ? Throw.SafeToDisplayString(key) : null;
        TypeConverter.CheckObjectCoercible(frame.Engine, target, ((MemberExpression)site.Node).Property, name);
    }

    private sealed record ResolvedName(Jint.Runtime.Environments.PrivateEnvironment Names, JsValue Name);
}
