using Jailed.Engines;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>
/// <c>globalThis</c>, and <c>this</c> outside any function. It is not the engine's global object, but a new one that holds the
/// permitted built-ins and nothing else. Writing to it makes no global.
/// </summary>
internal sealed class GlobalObject(Sandbox sandbox) : ExoticObject(sandbox.Engine)
{
    public const string Name = "globalThis";

    public override void Initialize()
    {
        foreach (var name in (ReadOnlySpan<string>)["undefined", "NaN", "Infinity"])
        {
            FastSetProperty(name, sandbox.Realm.GlobalObject.GetOwnProperty(name));
        }

        foreach (var name in sandbox.Settings.BuiltIns.Names())
        {
            FastSetProperty(name, PropertyDescriptor.CreateLazy(name, key => sandbox.BuiltIn(key)!, PropertyFlag.NonEnumerable));
        }
    }
}
