using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Jailed.Capabilities;

/// <summary>The C library's calls on files.</summary>
internal static partial class Posix
{
    public const int Interrupted = 4;

    /// <summary>Flags and errors have one set of numbers on Linux, and another on Apple's systems.</summary>
    public static bool HasLinuxNumbers => OperatingSystem.IsLinux() || OperatingSystem.IsAndroid();

    /// <summary>Makes a call again while signals interrupt it, and throws if it fails.</summary>
    public static nint Checked(Func<nint> call)
    {
        nint result;
        while ((result = call()) < 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted) throw SystemError.Last();
        }

        return result;
    }

    /// <summary>The mode is a variadic argument, which Apple's arm64 expects on the stack, after eight registers.</summary>
    public static int Open(string path, int flags, int mode) =>
        !HasLinuxNumbers && RuntimeInformation.ProcessArchitecture == Architecture.Arm64
            ? OpenWithModeOnStack(path, flags, 0, 0, 0, 0, 0, 0, mode)
            : OpenWithModeInRegister(path, flags, mode);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> data, nint count);

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int Access(string path, int rights);

    [LibraryImport("libc", EntryPoint = "mkdir", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int MakeFolder(string path, int mode);

    [LibraryImport("libc", EntryPoint = "rmdir", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int RemoveFolder(string path);

    [LibraryImport("libc", EntryPoint = "unlink", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int Unlink(string path);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int OpenWithModeInRegister(string path, int flags, int mode);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int OpenWithModeOnStack(string path, int flags, nint x2, nint x3, nint x4, nint x5, nint x6, nint x7, nint mode);
}
