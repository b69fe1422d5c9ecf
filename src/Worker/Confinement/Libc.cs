using System.Runtime.InteropServices;

namespace Jailed.Workers;

/// <summary>The system calls behind confinement. On Linux's x64 and arm64, a variadic function takes integers as any other does.</summary>
internal static unsafe partial class Libc
{
    private const int SetParentDeathSignal = 1;
    private const int SetNoNewPrivileges = 38;
    private const int GetNoNewPrivileges = 39;
    private const int KillSignal = 9;
    private const int CoreSizeLimit = 4;

    public static bool IsSupported =>
        OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.Arm64;

    public static bool HasNoNewPrivileges => Prctl(GetNoNewPrivileges, 0, 0, 0, 0) == 1;

    public static void ForgoNewPrivileges() => _ = Prctl(SetNoNewPrivileges, 1, 0, 0, 0);

    /// <summary>
    /// Leaves the host's terminal and its Ctrl+C, writes no core dump, and dies with the thread that started this process.
    /// </summary>
    public static void Detach()
    {
        _ = SetSid();
        var none = stackalloc long[] { 0, 0 };
        _ = SetRLimit(CoreSizeLimit, none);
        _ = Prctl(SetParentDeathSignal, KillSignal, 0, 0, 0);
    }

    [LibraryImport("libc", EntryPoint = "syscall")]
    public static partial long Syscall(long number, long first, long second, long third, long fourth = 0);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "close")]
    public static partial int Close(int descriptor);

    /// <summary>The arguments end with a null.</summary>
    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int Exec(string path, string?[] arguments);

    /// <summary>.NET changes only its own copy of the environment, which a program that is executed does not get.</summary>
    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "prctl")]
    private static partial int Prctl(int option, long first, long second, long third, long fourth);

    [LibraryImport("libc", EntryPoint = "setsid")]
    private static partial int SetSid();

    [LibraryImport("libc", EntryPoint = "setrlimit")]
    private static partial int SetRLimit(int resource, long* limits);
}
