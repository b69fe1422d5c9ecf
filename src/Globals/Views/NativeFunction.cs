using Jailed.Engines;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// A function that refers to the host's data. It is frozen, so that nothing of the script's can hide in it from the meter.
/// </summary>
internal abstract class FrozenFunction(Sandbox sandbox, string name) : FixedFunction(sandbox.Engine, sandbox.Realm, name), IHoldsHostData
{
    /// <summary>The host's own delegate, if that is what this stands for.</summary>
    public virtual object? Delegate => null;

    protected Sandbox Sandbox { get; } = sandbox;

    public sealed override bool Set(JsValue property, JsValue value, JsValue receiver) =>
        ReferenceEquals(receiver, this) ? throw Refusal() : base.Set(property, value, receiver);

    public sealed override bool Delete(JsValue property) => throw Refusal();

    protected virtual string Path => this.OwnName;

    private JavaScriptException Refusal() => Sandbox.TypeError($"Cannot change {Path}: a host function is read-only.");
}

/// <summary>A helper function of the bridge's own.</summary>
internal sealed class NativeFunction(Sandbox sandbox, string name, Func<JsValue[], JsValue> body, JsValue? keeps = null)
    : FrozenFunction(sandbox, name)
{
    /// <summary>What the body holds of the script's, where the meter can see it.</summary>
    public JsValue? Keeps { get; } = keeps;

    public override JsValue Call(JsValue thisObject, JsValue[] arguments) => body(arguments);
}
