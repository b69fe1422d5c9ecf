using Jailed.Engines;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>
/// Stands in for an object that a built-in will convert or read options from, and shows a guard each primitive that
/// comes out of it, at the moment when the built-in asks. Scripts never see it.
/// </summary>
internal sealed class Converted(Sandbox sandbox, ObjectInstance target, Func<JsValue, JsValue> inspect)
    : ExoticObject(sandbox.Engine)
{
    public override JsValue Get(JsValue property, JsValue receiver)
    {
        sandbox.Poll();
        if (!ReferenceEquals(property, GlobalSymbolRegistry.ToPrimitive)) return inspect(target.Get(property, target));
        return new ClrFunction(Engine, "", (_, hint) => inspect(TypeConverter.ToPrimitive(target, hint[0].ToString() switch
        {
            "string" => Types.String,
            "number" => Types.Number,
            _ => Types.Empty,
        })));
    }

    public override bool HasProperty(JsValue property)
    {
        sandbox.Poll();
        return target.HasProperty(property);
    }
}
