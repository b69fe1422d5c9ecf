using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>Makes Jint keep private members and the values of a <c>WeakMap</c> in each object's <see cref="HiddenState"/>.</summary>
internal static class HiddenStateHooks
{
    public static void Install()
    {
        Hooks.FindPrivate = FindPrivate;
        Hooks.AddPrivateMethod = AddPrivate;
        Hooks.AddPrivateField = (owner, name, value) =>
            AddPrivate(owner, new() { Key = name, Kind = PrivateElementKind.Field, Value = value });
        Hooks.WeakMapHas = (map, key) => Find(map, key) is not null;
        Hooks.WeakMapGet = (map, key) => Find(map, key) ?? JsValue.Undefined;
        Hooks.WeakMapSet = (map, key, value) => Set(map, key, value);
        Hooks.WeakMapDelete = Delete;
        Hooks.WeakMapInsert = (map, key, value) => Find(map, key) ?? Set(map, key, value);
        Hooks.WeakMapCompute = (map, key, compute) => Find(map, key) ?? Set(map, key, compute.Call(JsValue.Undefined, [key]));
    }

    private static PrivateElement? FindPrivate(ObjectInstance owner, PrivateName name) =>
        HiddenState.Of(owner)?.PrivateMembers?.GetValueOrDefault(name);

    private static void AddPrivate(ObjectInstance owner, PrivateElement member)
    {
        if (!owner.Extensible) Throw.TypeError(owner.Engine.Realm, "Object is not extensible");
        var members = HiddenState.Ensure(owner).PrivateMembers ??= [];
        if (!members.TryAdd(member.Key, member)) Throw.TypeError(owner.Engine.Realm, "Already present");
    }

    private static JsValue? Find(JsWeakMap map, JsValue key) => key is not ObjectInstance owner
        ? HiddenState.Of(map)?.ValuesBySymbol?.GetValueOrDefault(key)
        : HiddenState.Of(map)?.Identity is { } identity ? HiddenState.Of(owner)?.ValueIn(identity) : null;

    private static bool Delete(JsWeakMap map, JsValue key) => key is not ObjectInstance owner
        ? HiddenState.Of(map)?.ValuesBySymbol?.Remove(key) == true
        : HiddenState.Of(map)?.Identity is { } identity && HiddenState.Of(owner)?.RemoveFrom(identity) == true;

    private static JsValue Set(JsWeakMap map, JsValue key, JsValue value)
    {
        if (!key.CanBeHeldWeakly()) Throw.TypeError(map.Engine.Realm, "WeakMap key must be an object, got " + key);
        var state = HiddenState.Ensure(map);
        if (key is ObjectInstance owner) HiddenState.Ensure(owner).SetValueIn(state.Identity ??= new(map), value);
        else (state.ValuesBySymbol ??= new(ReferenceEqualityComparer.Instance))[key] = value;
        return value;
    }
}
