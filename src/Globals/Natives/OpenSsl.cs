using System.Runtime.InteropServices;

namespace Jailed.Globals;

/// <summary>On Linux, .NET's cryptography is the system's OpenSSL, and .NET ends the process if it finds none.</summary>
internal static class OpenSsl
{
    /// <summary>In the order in which .NET tries them.</summary>
    private static readonly string[] Names = ["libssl.so.3", "libssl.so.1.1", "libssl.so.1.0.0", "libssl.so.10"];

    private static readonly Lazy<bool> IsLoaded = new(() => Names.Any(name => NativeLibrary.TryLoad(name, out _)));

    /// <summary>Loads it where it is needed. False if cryptography must not be used.</summary>
    public static bool TryLoad() => !OperatingSystem.IsLinux() || IsLoaded.Value;
}
