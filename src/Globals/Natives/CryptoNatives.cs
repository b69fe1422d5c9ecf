namespace Jailed.Globals;

internal static class CryptoNatives
{
    public static NativeModule Create(Sandbox sandbox) => new(sandbox);
}
