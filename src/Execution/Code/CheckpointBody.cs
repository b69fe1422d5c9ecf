using System.Runtime.CompilerServices;
using Jailed.Engines;
using Jailed.Globals;
using Jailed.Rewriter;
using Jint;
using Jint.Native;

namespace Jailed.Execution;

/// <summary>One checkpoint, as the body of the function that rewritten code calls. Scripts never get hold of that.</summary>
internal struct CheckpointBody(Sandbox sandbox, Checkpoint checkpoint, int stackNeeded) : ILeafBody
{
    private double _spreadSoFar;

    public readonly bool TakesList => checkpoint == Checkpoint.Join;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public JsValue Call(JsValue first, JsValue second) => checkpoint switch
    {
        Checkpoint.Check => Growth.Check(sandbox, first),
        Checkpoint.Step => sandbox.Steps!.Grant(stackNeeded),
        Checkpoint.Text => Growth.ToText(sandbox, first),
        Checkpoint.Spread => Growth.Spread(sandbox, first, isLater: !second.IsUndefined(), ref _spreadSoFar),
        Checkpoint.Keys => Growth.Keys(sandbox, first),
        Checkpoint.Rest => Growth.Rest(sandbox, first),
        Checkpoint.Name => Growth.AccessorName(sandbox, first),
        Checkpoint.Export => ExportedFunction.Box(sandbox, first),
        _ => BigIntGuards.Compare(first, checkpoint, second),
    };

    public readonly JsValue Call(JsValue[] arguments) => Growth.Join(sandbox, arguments);
}
