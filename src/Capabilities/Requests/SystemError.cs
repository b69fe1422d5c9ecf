using System.Runtime.InteropServices;

namespace Jailed.Capabilities;

/// <summary>A failure of the operating system, under the code that Node gives it. Its message never holds a path.</summary>
internal sealed class SystemError(string code) : IOException(Array.Find(Known, row => row.Code == code).Words)
{
    private static readonly (string Code, int Linux, int Apple, int[] Windows, string Words)[] Known =
    [
        ("EPERM", 1, 1, [], "operation not permitted"),
        ("ENOENT", 2, 2, [2, 3, 123], "no such file or directory"),
        ("EIO", 5, 5, [], "i/o error"),
        ("ENXIO", 6, 6, [], "no such device or address"),
        ("E2BIG", 7, 7, [], "argument list too long"),
        ("ENOEXEC", 8, 8, [193], "exec format error"),
        ("ECHILD", 10, 10, [], "no child processes"),
        ("EAGAIN", 11, 35, [], "resource temporarily unavailable"),
        ("ENOMEM", 12, 12, [8, 14], "not enough memory"),
        ("EACCES", 13, 13, [5], "permission denied"),
        ("EBUSY", 16, 16, [32, 33], "resource busy or locked"),
        ("EEXIST", 17, 17, [80, 183], "file already exists"),
        ("ENODEV", 19, 19, [], "no such device"),
        ("ENOTDIR", 20, 20, [267], "not a directory"),
        ("EISDIR", 21, 21, [], "illegal operation on a directory"),
        ("EINVAL", 22, 22, [87], "invalid argument"),
        ("ENFILE", 23, 23, [], "file table overflow"),
        ("EMFILE", 24, 24, [4], "too many open files"),
        ("ETXTBSY", 26, 26, [], "text file is busy"),
        ("EFBIG", 27, 27, [223], "file too large"),
        ("ENOSPC", 28, 28, [39, 112], "no space left on device"),
        ("ESPIPE", 29, 29, [], "invalid seek"),
        ("EROFS", 30, 30, [19], "read-only file system"),
        ("EMLINK", 31, 31, [], "too many links"),
        ("ENAMETOOLONG", 36, 63, [206], "name too long"),
        ("ENOTEMPTY", 39, 66, [145], "directory not empty"),
        ("ELOOP", 40, 62, [1921], "too many symbolic links encountered"),
        ("EOVERFLOW", 75, 84, [], "value too large for defined data type"),
        ("EILSEQ", 84, 92, [], "illegal byte sequence"),
        ("ENOTSUP", 95, 45, [50], "operation not supported"),
        ("ESTALE", 116, 70, [], "stale file handle"),
        ("EDQUOT", 122, 69, [1295], "disk quota exceeded"),
    ];

    public string Code { get; } = code;

    /// <summary>The failure of this thread's last native call.</summary>
    public static SystemError Last() => FromNumber(Marshal.GetLastPInvokeError());

    /// <summary>From an errno, or on Windows from a Win32 error.</summary>
    public static SystemError FromNumber(int number)
    {
        var match = Array.Find(Known, row => OperatingSystem.IsWindows()
            ? row.Windows.Contains(number)
            : number == (Posix.HasLinuxNumbers ? row.Linux : row.Apple));
        return new(match.Code ?? "EIO");
    }

    public static SystemError From(Exception failure) => failure switch
    {
        SystemError error => error,
        FileNotFoundException or DirectoryNotFoundException => new("ENOENT"),
        PathTooLongException => new("ENAMETOOLONG"),
        UnauthorizedAccessException => new("EACCES"),
        ArgumentException => new("EINVAL"),

        // The framework keeps the system's number in the HRESULT.
        IOException => FromNumber(OperatingSystem.IsWindows() ? failure.HResult & 0xFFFF : failure.HResult),
        _ => new("EIO"),
    };
}
