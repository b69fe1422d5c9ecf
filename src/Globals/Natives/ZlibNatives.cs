namespace Jailed.Globals;

internal static class ZlibNatives
{
    public static NativeModule Create(Sandbox sandbox) => new(sandbox);
}
