using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>What <c>util</c> and <c>assert</c> must know of a value, and a script cannot find out.</summary>
internal static class ValueNatives
{
    public static NativeModule Create(Sandbox sandbox) => new(sandbox)
    {
        { "kindOf", given => given.At(0) is ObjectInstance value ? ObjectKinds.Of(value) : "" },
        { "classOf", given => sandbox.PlatformClasses?.Find(ObjectAt(sandbox, given))?.Prototype ?? JsValue.Null },
        { "otherKeys", given => OtherKeys(sandbox, ObjectAt(sandbox, given)) },
        { "inspect", given => Inspector.Show(sandbox, given.At(0), OptionsOf(given.At(1), given.At(2))) },
    };

    private static ObjectInstance ObjectAt(Sandbox sandbox, JsValue[] given) =>
        given.At(0) as ObjectInstance ?? throw sandbox.BadArgument("The value must be an object.");

    /// <summary>The enumerable names and symbols, without those of elements.</summary>
    private static JsArray OtherKeys(Sandbox sandbox, ObjectInstance owner)
    {
        sandbox.GuardSymbolMembers();
        return new(sandbox.Engine, [.. OwnKeys.BesideElements(sandbox, owner, withHidden: false)]);
    }

    private static InspectOptions OptionsOf(JsValue given, JsValue custom)
    {
        // Node takes null for no bound.
        int Bound(string name, int least = 0) =>
            given.Option(name) is JsNumber { Value: var number } ? (int)Math.Clamp(number, least, int.MaxValue) : int.MaxValue;
        return new()
        {
            MaxLength = Bound("maxLength"),
            Depth = Bound("depth", least: -1),
            MaxItems = Bound("maxArrayLength"),
            MaxStringLength = Bound("maxStringLength"),
            BreakLength = Bound("breakLength"),
            Compact = given.IsOn("compact") ? Bound("compact") : 0,
            IsSorted = given.IsOn("sorted"),
            ShowsHidden = given.IsOn("showHidden"),
            RunsGetters = given.IsOn("getters"),
            Custom = given.IsOn("customInspect") && custom.IsCallable() ? custom : null,
        };
    }
}
