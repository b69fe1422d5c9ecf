namespace Jailed.Globals;

internal static class UrlNatives
{
    public static NativeModule Create(Sandbox sandbox) => new(sandbox);
}
