using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace Jailed.Capabilities;

/// <summary>
/// Files through the C library. The framework would append at an offset that it read earlier, take an advisory lock on
/// each file that it opens, and fold several errors into one.
/// </summary>
[UnsupportedOSPlatform("windows")]
internal sealed class UnixFileCalls : IFileCalls
{
    private const int ReadOnly = 0;
    private const int WriteOnly = 1;
    private static readonly int Create = Posix.HasLinuxNumbers ? 0x40 : 0x200;
    private static readonly int Exclusive = Posix.HasLinuxNumbers ? 0x80 : 0x800;
    private static readonly int NoTerminal = Posix.HasLinuxNumbers ? 0x100 : 0x20000;
    private static readonly int Truncate = Posix.HasLinuxNumbers ? 0x200 : 0x400;
    private static readonly int Append = Posix.HasLinuxNumbers ? 0x400 : 0x8;
    private static readonly int NonBlocking = Posix.HasLinuxNumbers ? 0x800 : 0x4;
    private static readonly int CloseOnExec = Posix.HasLinuxNumbers ? 0x80000 : 0x1000000;

    public Stream OpenToRead(string path) => new FileStream(Open(path, ReadOnly, 0), FileAccess.Read, bufferSize: 0);

    public void Write(string path, byte[] data, WriteSettings settings)
    {
        // The system keeps these bits when root writes, which would give the script a set-user-ID file of its own making.
        const UnixFileMode SetsIdentity = UnixFileMode.SetUser | UnixFileMode.SetGroup;
        if (!settings.MustBeNew && File.Exists(path) && (File.GetUnixFileMode(path) & SetsIdentity) != 0) throw new SystemError("EPERM");

        // Opening a pipe must not wait for a reader.
        var flags = WriteOnly | Create | NonBlocking | (settings.Appends ? Append : Truncate) | (settings.MustBeNew ? Exclusive : 0);
        using var handle = Open(path, flags, settings.Mode);
        using var file = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        if (!file.CanSeek) throw new SystemError("ESPIPE");

        // The stream would use pwrite, which appends on some systems only.
        for (var done = 0; done < data.Length;)
        {
            done += (int)Posix.Checked(() => Posix.Write(handle, data.AsSpan(done), data.Length - done));
        }

        if (settings.Flushes) RandomAccess.FlushToDisk(handle);
    }

    public void CheckAccess(string path, AccessRights rights) => Posix.Checked(() => Posix.Access(path, (int)rights));

    public void MakeFolder(string path, int mode) => Posix.Checked(() => Posix.MakeFolder(path, mode));

    public void RemoveEmptyFolder(string path) => Posix.Checked(() => Posix.RemoveFolder(path));

    public void RemoveFileOrLink(FileSystemInfo entry) => Posix.Checked(() => Posix.Unlink(entry.FullName));

    private static SafeFileHandle Open(string path, int flags, int mode) =>
        new(Posix.Checked(() => Posix.Open(path, flags | CloseOnExec | NoTerminal, mode)), ownsHandle: true);
}
