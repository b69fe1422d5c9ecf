using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Native.RegExp;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>What runs in place of a constructor. <paramref name="newTarget"/> is undefined for a plain call.</summary>
internal delegate JsValue ConstructorBody(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget);

/// <summary>Stands in for a built-in constructor, with its properties and its prototype, and polls before each use.</summary>
internal sealed class ConstructorGuard : Function, IConstructor
{
    private readonly ConstructorBody _body;

    public ConstructorGuard(Sandbox sandbox, Function original, ConstructorBody body) : base(sandbox.Engine, sandbox.Realm, null)
    {
        (Sandbox, Original, _body, _prototype) = (sandbox, original, body, original._prototype);
        _type |= InternalTypes.ExoticGet;
    }

    public Sandbox Sandbox { get; }

    public Function Original { get; }

    public override bool IsConstructor => Original.IsConstructor;

    public JsValue RunOriginal(JsValue[] arguments, JsValue newTarget) =>
        newTarget.IsUndefined() ? Original.Call(Undefined, arguments) : ((IConstructor)Original).Construct(arguments, ReferenceEquals(newTarget, this) ? Original : newTarget);

    public override JsValue Call(JsValue thisObject, JsValue[] arguments) => Run(arguments, Undefined);

    public ObjectInstance Construct(JsValue[] arguments, JsValue newTarget) => (ObjectInstance)Run(arguments, newTarget);

    /// <summary>The getters of <c>RegExp.$1</c> and its kin accept only the original, and that of the species must see the guard.</summary>
    public override JsValue Get(JsValue property, JsValue receiver) =>
        Original is RegExpConstructor && property is JsString && ReferenceEquals(receiver, this) && Original.GetOwnProperty(property).Get is ClrFunction
            ? Original.Get(property)
            : base.Get(property, receiver);

    public override PropertyDescriptor GetOwnProperty(JsValue property) => Original.GetOwnProperty(property);

    public override void SetOwnProperty(JsValue property, PropertyDescriptor desc) => Original.SetOwnProperty(property, desc);

    public override void RemoveOwnProperty(JsValue property) => Original.RemoveOwnProperty(property);

    public override List<JsValue> GetOwnPropertyKeys(Types types = Types.String | Types.Symbol) => Original.GetOwnPropertyKeys(types);

    public override IEnumerable<KeyValuePair<JsValue, PropertyDescriptor>> GetOwnProperties() => Original.GetOwnProperties();

    public override bool HasNoEnumerableOwnStringKeys() => false;

    public override string ToString() => Original.ToString();

    private JsValue Run(JsValue[] arguments, JsValue newTarget)
    {
        Sandbox.Poll();
        Sandbox.EnsureStack();
        Exception failure;
        try
        {
            var result = _body(this, arguments, newTarget);

            // A view of an existing buffer is nothing new.
            return arguments is [JsArrayBuffer, ..] ? result : Guard.Note(Sandbox, result);
        }
        catch (Exception e)
        {
            failure = e;
        }

        throw Guard.AsScriptError(Sandbox, failure);
    }
}
