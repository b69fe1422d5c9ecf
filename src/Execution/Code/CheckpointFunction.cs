using Jailed.Globals;
using Jailed.Rewriter;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Runtime;

namespace Jailed.Execution;

/// <summary>One checkpoint, as the function that rewritten code calls. Scripts never get hold of it.</summary>
internal sealed class CheckpointFunction(Call call, Checkpoint checkpoint, int stackNeeded)
    : Function(call.Engine, call.Realm, FrameName)
{
    /// <summary>Stack traces leave out frames of this name.</summary>
    public static readonly JsString FrameName = new("\0checkpoint");

    private double _spreadSoFar;

    public override FastCallShape GetFastCallShape(int argumentCount) =>
        new(Supported: checkpoint != Checkpoint.Join, Leaf: true, Variadic: false, FastCallGuard.Any, FastCallGuard.Any, FastCallGuard.Any);

    public override JsValue CallFast(JsValue thisObject, JsValue arg0, JsValue arg1) => checkpoint switch
    {
        Checkpoint.Check => Growth.Check(call, arg0),
        Checkpoint.Step => call.Steps!.Grant(stackNeeded),
        Checkpoint.Text => Growth.ToText(call, arg0),
        Checkpoint.Spread => Growth.Spread(call, arg0, isLater: !arg1.IsUndefined(), ref _spreadSoFar),
        Checkpoint.Keys => Growth.Keys(call, arg0),
        Checkpoint.Rest => Growth.Rest(call, arg0),
        Checkpoint.Name => Growth.AccessorName(call, arg0),
        _ => BigIntGuards.Compare(arg0, checkpoint, arg1),
    };

    public override JsValue Call(JsValue thisObject, JsValue[] arguments) =>
        checkpoint == Checkpoint.Join ? Growth.Join(call, arguments) : CallFast(thisObject, arguments.At(0), arguments.At(1));
}
