using Jailed.Globals.Guards;
using Jailed.Rewriter;
using Jint;
using Jint.Native;
using Jint.Native.Function;

namespace Jailed.Calls;

/// <summary>One checkpoint, as the function that rewritten code calls. Scripts never get hold of it.</summary>
internal sealed class CheckpointFunction(Call call, Checkpoint checkpoint, int stackNeeded)
    : Function(call.Engine, call.Realm, FrameName)
{
    /// <summary>Stack traces leave out frames of this name.</summary>
    public static readonly JsString FrameName = new("\0checkpoint");

    private double _spreadSoFar;

    public override FastCallShape GetFastCallShape(int argumentCount) =>
        new(Supported: checkpoint != Checkpoint.Join && checkpoint != Checkpoint.Compare, Leaf: true, Variadic: false, FastCallGuard.Any, FastCallGuard.Any, FastCallGuard.Any);

    public override JsValue CallFast(JsValue thisObject, JsValue arg0, JsValue arg1) => checkpoint switch
    {
        Checkpoint.Check => Growth.Check(call, arg0),
        Checkpoint.Step => call.Steps!.Grant(stackNeeded),
        Checkpoint.Text => Growth.ToText(call, arg0),
        Checkpoint.Spread => Growth.Spread(call, arg0, isLater: !arg1.IsUndefined(), ref _spreadSoFar),
        Checkpoint.Keys => Growth.Keys(call, arg0),
        Checkpoint.Rest => Growth.Rest(call, arg0),
        Checkpoint.Name => Growth.AccessorName(call, arg0),
        _ => throw new InvalidOperationException($"{checkpoint} takes other arguments."),
    };

    public override JsValue Call(JsValue thisObject, JsValue[] arguments) => checkpoint switch
    {
        Checkpoint.Join => Growth.Join(call, arguments),
        Checkpoint.Compare => BigIntGuards.Compare(call, arguments[0], arguments[1].ToString(), arguments[2]),
        _ => CallFast(thisObject, arguments.Length > 0 ? arguments[0] : Undefined, arguments.Length > 1 ? arguments[1] : Undefined),
    };
}
