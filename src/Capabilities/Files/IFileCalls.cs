namespace Jailed.Capabilities;

/// <summary>The steps on files that differ between systems. Each takes a path that a <see cref="FolderGrant"/> has resolved.</summary>
internal interface IFileCalls
{
    static IFileCalls OfThisSystem { get; } = OperatingSystem.IsWindows() ? new WindowsFileCalls() : new UnixFileCalls();

    Stream OpenToRead(string path);

    void Write(string path, byte[] data, WriteSettings settings);

    /// <summary>Throws the reason why the host cannot use the path in this way.</summary>
    void CheckAccess(string path, AccessRights rights);

    /// <summary>Makes one folder, whose parent exists.</summary>
    void MakeFolder(string path, int mode);

    void RemoveEmptyFolder(string path);

    void RemoveFileOrLink(FileSystemInfo entry);
}

/// <summary>How a file is written. The mode applies only to a new one.</summary>
internal sealed record WriteSettings(bool Appends, bool MustBeNew, int Mode, bool Flushes);
