using Jailed.Engines;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>
/// <c>this</c> in an arrow function outside any other function. In a plain script that is the global object. Here it
/// is a new object that holds the language's permitted built-ins and nothing else, and writing to it makes no global.
/// </summary>
internal sealed class TopLevelThis(Sandbox sandbox) : ExoticObject(sandbox.Engine)
{
    public override void Initialize()
    {
        foreach (var name in (ReadOnlySpan<string>)["undefined", "NaN", "Infinity"])
        {
            FastSetProperty(name, sandbox.Realm.GlobalObject.GetOwnProperty(name));
        }

        foreach (var name in sandbox.Settings.BuiltIns.Names().Except(GlobalNames.Added))
        {
            FastSetProperty(name, PropertyDescriptor.CreateLazy(name, key => sandbox.BuiltIn(key)!, PropertyFlag.NonEnumerable));
        }
    }
}
