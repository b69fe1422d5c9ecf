namespace Jailed.Globals;

internal static class ValueNatives
{
    public static NativeModule Create(Sandbox sandbox) => new(sandbox);
}
