using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Native.RegExp;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>What runs in place of a constructor. <paramref name="newTarget"/> is undefined for a plain call.</summary>
internal delegate JsValue ConstructorBody(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget);

/// <summary>Stands in for a built-in constructor, and polls before each use.</summary>
internal sealed class ConstructorGuard(Sandbox sandbox, Function original, ConstructorBody body)
    : ConstructorWrapper(sandbox.Engine, sandbox.Realm, original)
{
    public Sandbox Sandbox { get; } = sandbox;

    public JsValue RunOriginal(JsValue[] arguments, JsValue newTarget) => newTarget.IsUndefined()
        ? Original.Call(Undefined, arguments)
        : Original.ConstructDirectly(arguments, ReferenceEquals(newTarget, this) ? Original : newTarget);

    public override JsValue Call(JsValue thisObject, JsValue[] arguments) => Run(arguments, Undefined);

    public override ObjectInstance Construct(JsValue[] arguments, JsValue newTarget) => (ObjectInstance)Run(arguments, newTarget);

    /// <summary>The getters of <c>RegExp.$1</c> and its kin accept only the original, and that of the species must see the guard.</summary>
    public override JsValue Get(JsValue property, JsValue receiver)
    {
        var isLegacyProperty = Original is RegExpConstructor
            && property is JsString
            && ReferenceEquals(receiver, this)
            && Original.GetOwnProperty(property).Get is ClrFunction;
        if (!isLegacyProperty) return base.Get(property, receiver);
        Sandbox.Guarding.RegExps.PublishLastMatch();
        return Original.Get(property);
    }

    private JsValue Run(JsValue[] arguments, JsValue newTarget)
    {
        Sandbox.Poll();
        Sandbox.EnsureStack();
        Exception failure;
        try
        {
            var result = body(this, arguments, newTarget);

            // A view of an existing buffer is nothing new.
            return arguments is [JsArrayBuffer, ..] ? result : Guard.Note(Sandbox, result);
        }
        catch (Exception e)
        {
            failure = e;
        }

        throw Sandbox.AsScriptError(failure);
    }
}
