using Jailed.Engines;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;

namespace Jailed.Globals;

/// <summary>Stands in for a constructor that the host has narrowed. It inherits the members that stayed, and is given the rest.</summary>
internal sealed class WholeConstructor : Constructor
{
    private readonly Function _narrowed;

    public WholeConstructor(Function narrowed, string name) : base(narrowed.Engine, name) =>
        (_narrowed, this.StoredPrototype) = (narrowed, narrowed);

    public override JsValue Call(JsValue thisObject, JsValue[] arguments) => _narrowed.CallDirectly(thisObject, arguments);

    public override ObjectInstance Construct(JsValue[] arguments, JsValue newTarget) =>
        _narrowed.ConstructDirectly(arguments, ReferenceEquals(newTarget, this) ? _narrowed : newTarget);
}
