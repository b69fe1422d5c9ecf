using Jailed.Engines;
using Jailed.Globals;
using Jailed.Rewriter;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Runtime;

namespace Jailed.Execution;

/// <summary>One checkpoint, as the function that rewritten code calls. Scripts never get hold of it.</summary>
internal sealed class CheckpointFunction(Sandbox sandbox, Checkpoint checkpoint, int stackNeeded)
    : Function(sandbox.Engine, sandbox.Realm, StackTraces.HiddenFrame)
{
    private double _spreadSoFar;

    public override FastCallShape GetFastCallShape(int argumentCount) =>
        new(Supported: checkpoint != Checkpoint.Join, Leaf: true, Variadic: false, FastCallGuard.Any, FastCallGuard.Any, FastCallGuard.Any);

    public override JsValue CallFast(JsValue thisObject, JsValue arg0, JsValue arg1) => checkpoint switch
    {
        Checkpoint.Check => Growth.Check(sandbox, arg0),
        Checkpoint.Step => sandbox.Steps!.Grant(stackNeeded),
        Checkpoint.Text => Growth.ToText(sandbox, arg0),
        Checkpoint.Spread => Growth.Spread(sandbox, arg0, isLater: !arg1.IsUndefined(), ref _spreadSoFar),
        Checkpoint.Keys => Growth.Keys(sandbox, arg0),
        Checkpoint.Rest => Growth.Rest(sandbox, arg0),
        Checkpoint.Name => Growth.AccessorName(sandbox, arg0),
        _ => BigIntGuards.Compare(arg0, checkpoint, arg1),
    };

    public override JsValue Call(JsValue thisObject, JsValue[] arguments) =>
        checkpoint == Checkpoint.Join ? Growth.Join(sandbox, arguments) : CallFast(thisObject, arguments.At(0), arguments.At(1));
}
