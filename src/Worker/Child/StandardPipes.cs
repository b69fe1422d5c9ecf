using Microsoft.Win32.SafeHandles;

namespace Jailed.Workers;

/// <summary>
/// The worker's pipes. On Unix they are opened without <see cref="Console"/>, which would set up a terminal and signal
/// handlers.
/// </summary>
internal static class StandardPipes
{
    public static Stream Input() =>
        new BufferedStream(OperatingSystem.IsWindows() ? Console.OpenStandardInput() : Open(0, FileAccess.Read), 1 << 16);

    public static Stream Output() => OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : Open(1, FileAccess.Write);

    public static Stream Errors() => OperatingSystem.IsWindows() ? Console.OpenStandardError() : Open(2, FileAccess.Write);

    private static FileStream Open(int descriptor, FileAccess access) =>
        new(new SafeFileHandle(descriptor, ownsHandle: false), access, bufferSize: 0);
}
