using System.Runtime.Versioning;
using System.Security.AccessControl;

namespace Jailed.Capabilities;

/// <summary>Files through the framework. As in Node, all that a mode can say here is that a new file is read-only.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsFileCalls : IFileCalls
{
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    public Stream OpenToRead(string path) => new FileStream(path, FileMode.Open, FileAccess.Read, Shared, bufferSize: 0);

    public void Write(string path, byte[] data, WriteSettings settings)
    {
        var becomesReadOnly = (settings.Mode & (int)UnixFileMode.UserWrite) == 0 && !File.Exists(path);
        using (var file = OpenToWrite(path, settings))
        {
            file.Write(data);
            file.Flush(flushToDisk: settings.Flushes);
        }

        if (becomesReadOnly) new FileInfo(path).IsReadOnly = true;
    }

    public void CheckAccess(string path, AccessRights rights)
    {
        var attributes = File.GetAttributes(path);
        var isReadOnlyFile = attributes.HasFlag(FileAttributes.ReadOnly) && !attributes.HasFlag(FileAttributes.Directory);
        if (isReadOnlyFile && rights.HasFlag(AccessRights.Write)) throw new SystemError("EPERM");
    }

    public void MakeFolder(string path, int mode) => Directory.CreateDirectory(path);

    public void RemoveEmptyFolder(string path) => Directory.Delete(path);

    public void RemoveFileOrLink(FileSystemInfo entry)
    {
        if (entry is FileInfo { IsReadOnly: true } file) file.IsReadOnly = false;
        entry.Delete();
    }

    private static FileStream OpenToWrite(string path, WriteSettings settings)
    {
        var mode = settings.MustBeNew ? FileMode.CreateNew : settings.Appends ? FileMode.OpenOrCreate : FileMode.Create;
        if (!settings.Appends) return new(path, mode, FileAccess.Write, Shared, bufferSize: 0);

        // A handle with FILE_APPEND_DATA and without FILE_WRITE_DATA writes at the end, whatever offset it is given.
        const FileSystemRights AppendOnly = FileSystemRights.AppendData | FileSystemRights.Synchronize;
        return new FileInfo(path).Create(mode, AppendOnly, Shared, bufferSize: 1, FileOptions.None, fileSecurity: null);
    }
}
