using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>What a <see cref="LeafFunction{TBody}"/> does.</summary>
internal interface ILeafBody
{
    /// <summary>True if the body needs its whole list of arguments, and not just the first two.</summary>
    bool TakesList { get; }

    JsValue Call(JsValue first, JsValue second);

    JsValue Call(JsValue[] arguments);
}

/// <summary>
/// A hidden function that Jint calls with no frame and no list of arguments. Its body is a struct, so that it is inlined.
/// </summary>
internal sealed class LeafFunction<TBody>(Engine engine, Realm realm, TBody body) : Function(engine, realm, StackTraces.HiddenFrame)
    where TBody : struct, ILeafBody
{
    public override FastCallShape GetFastCallShape(int argumentCount) =>
        new(Supported: !body.TakesList, Leaf: true, Variadic: false, FastCallGuard.Any, FastCallGuard.Any, FastCallGuard.Any);

    public override JsValue CallFast(JsValue thisObject, JsValue arg0, JsValue arg1) => body.Call(arg0, arg1);

    public override JsValue Call(JsValue thisObject, JsValue[] arguments) =>
        body.TakesList ? body.Call(arguments) : CallFast(thisObject, arguments.At(0), arguments.At(1));
}
