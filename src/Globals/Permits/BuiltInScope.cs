using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>
/// One call's built-in globals. It also guards what <see cref="ShapePatch"/> cannot, because Jint creates it eagerly:
/// constructors and symbol-keyed methods. Each is guarded at the moment when a script can first reach it.
/// </summary>
internal sealed class BuiltInScope(Sandbox sandbox)
{
    private Dictionary<string, JsValue>? _replaced;
    private Dictionary<string, JsValue>? _wholes;
    private bool _areSymbolsGuarded;

    private Dictionary<string, JsValue> Replaced => _replaced ??= [];

    public JsValue GlobalObject => field ??= new GlobalObject(sandbox);

    public JsValue? Find(string name)
    {
        if (!sandbox.Settings.BuiltIns.Permits(name)) return null;
        var value = Guarded(name);
        if (sandbox.Settings.BuiltIns.MembersOf(name) is { } members) Narrow(name, (ObjectInstance)value, members);
        return value;
    }

    public JsValue Whole(string name)
    {
        var value = Find(name) ?? Guarded(name);
        return _wholes?.GetValueOrDefault(name) ?? value;
    }

    /// <summary>Cuts the way from values to the constructors that the host left out, and narrows the others that values lead to.</summary>
    public void Restrict()
    {
        foreach (var name in GlobalNames.Implied)
        {
            if (!sandbox.Settings.BuiltIns.Permits(name)) SetConstructor(Original(name), JsValue.Undefined);
            else if (sandbox.Settings.BuiltIns.MembersOf(name) is not null) Find(name);
        }
    }

    public JsValue? GuardConstructor(string name)
    {
        if (_replaced?.GetValueOrDefault(name) is { } known) return known;
        ConstructorBody? body = name switch
        {
            "RegExp" => RegExpGuards.Construct,
            "BigInt" => BigIntGuards.Construct,
            "ArrayBuffer" => BufferGuards.ConstructBuffer,
            "AggregateError" => CallGuards.ConstructDraining,
            "Map" or "Set" or "WeakMap" or "WeakSet" => CallGuards.ConstructCollection,
            _ => name.EndsWith("Array", StringComparison.Ordinal) && name != "Array" ? BufferGuards.ConstructTypedArray : null,
        };
        if (body is null) return null;

        var original = (Function)Original(name);
        var guard = Replaced[name] = new ConstructorGuard(sandbox, original, body);
        SetConstructor(original, sandbox.Settings.BuiltIns.Permits(name) ? guard : JsValue.Undefined);
        if (name == "RegExp") GuardRegExp(original);
        if (original is Jint.Native.TypedArray.TypedArrayConstructor) GuardConstructor("ArrayBuffer");
        if (name is "BigInt64Array" or "BigUint64Array") GuardConstructor("BigInt");
        if (sandbox.Settings.BuiltIns.MembersOf(name) is { } members) Narrow(name, (ObjectInstance)guard, members);
        return guard;
    }

    public void GuardSymbolMembers()
    {
        if (_areSymbolsGuarded) return;
        _areSymbolsGuarded = true;

        // It converts its receiver, so as that receiver's toString it would recurse with no stack check.
        var guard = GuardMember(sandbox.Intrinsics.StringMembers, GlobalSymbolRegistry.Iterator, Verdict.Guarded(IteratorGuards.OfString));
        sandbox.Intrinsics.TrustStringIterator(guard);
    }

    private static void SetConstructor(JsValue original, JsValue replacement) =>
        original.Get("prototype").AsObject().DefineOwnProperty("constructor", new(replacement, PropertyFlag.NonEnumerable));

    private JsValue Guarded(string name)
    {
        if (_replaced?.GetValueOrDefault(name) is { } known) return known;
        if (name == Globals.GlobalObject.Name) return GlobalObject;
        if (name == "Intl") ShapePatch.ApplyToIntl();
        var value = AddedGlobals.Create(sandbox, name) is { } added ? Replaced[name] = added : GuardConstructor(name) ?? Original(name);
        if (name == "Symbol") GuardSymbolMembers();
        if (name == "Intl") GuardIntl((ObjectInstance)value);
        if (name == "DataView") GuardConstructor("BigInt");
        if (name == "Math" && sandbox.Settings.RandomSeed is { } seed)
        {
            // Once, or a module that loads later would start the numbers anew.
            sandbox.Intrinsics.SeedRandom(seed);
            Replaced[name] = value;
        }

        return value;
    }

    /// <summary>It moves the other members to a stand-in, for <see cref="Whole"/>.</summary>
    private void Narrow(string global, ObjectInstance owner, string[] members)
    {
        if ((_wholes ??= []).ContainsKey(global)) return;
        ObjectInstance whole = owner is Function function ? new WholeConstructor(function, global) : sandbox.NewObject(owner);
        _wholes[global] = whole;
        foreach (var key in owner.GetOwnPropertyKeys(Types.String))
        {
            if (key.ToString() is not ("prototype" or "name" or "length") and var name && !members.Contains(name))
            {
                whole.FastSetProperty(key, owner.GetOwnProperty(key));
                owner.RemoveOwnProperty(key);
            }
        }
    }

    private JsValue Original(string name) => sandbox.Realm.GlobalObject.Get(name);

    private Guard GuardMember(ObjectInstance owner, JsValue key, Verdict verdict)
    {
        var guard = new Guard(sandbox, (Function)owner.Get(key), verdict);
        owner.DefineOwnProperty(key, new(guard, PropertyFlag.NonEnumerable));
        return guard;
    }

    private void GuardRegExp(Function constructor)
    {
        var (prototype, members) = (sandbox.Intrinsics.RegExpMembers, PermitTable.RegExpMembers);
        GuardMember(prototype, "exec", members["exec"]!);
        sandbox.Guarding.RegExps.Prototype = new(prototype);
        GuardMember(prototype, GlobalSymbolRegistry.Match, members["@match"]!);
        GuardMember(prototype, GlobalSymbolRegistry.MatchAll, members["@matchAll"]!);
        GuardMember(prototype, GlobalSymbolRegistry.Replace, members["@replace"]!);
        GuardMember(prototype, GlobalSymbolRegistry.Search, members["@search"]!);
        GuardMember(prototype, GlobalSymbolRegistry.Split, members["@split"]!);
        GuardMember(constructor, "escape", PermitTable.RegExpStatics["escape"]!);
    }

    private void GuardIntl(ObjectInstance intl)
    {
        Replaced["Intl"] = intl;
        foreach (var (name, body) in IntlPermits.Constructors)
        {
            var original = (Function)intl.Get(name);
            var guard = new ConstructorGuard(sandbox, original, body);
            SetConstructor(original, guard);
            intl.DefineOwnProperty(name, new(guard, PropertyFlag.NonEnumerable));
        }
    }
}
