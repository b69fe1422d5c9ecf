using Jailed.HostValues;

namespace Jailed.Globals;

/// <summary>Converts trees under the limits of a call.</summary>
internal sealed class LimitedConverter(HostBridge bridge, bool readOnly) : TreeConverter(readOnly)
{
    public override void Step() => bridge.Sandbox.Poll();

    public override object? RunHostCode(Type type, Func<object?> work) =>
        bridge.Gate.TryRun(work, static work => work(), out var result) is { } failure ? Mismatch.Refused(type, failure) : result;

    public override T Prepare<T>(Func<T> work) => bridge.Gate.Prepare(work, static work => work(), Place.Root("a conversion", isWritable: false));

    protected override void EnterLevel(int depth) => TreeCopier.RequireRoom(bridge.Sandbox, depth);
}
