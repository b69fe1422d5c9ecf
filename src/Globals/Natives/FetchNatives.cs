namespace Jailed.Globals;

internal static class FetchNatives
{
    public static NativeModule Create(Sandbox sandbox, CapabilityGate gate) => new(sandbox) { { "fetch", new FetchFunction(sandbox, gate).Call } };
}
