namespace Jailed.Capabilities;

/// <summary>Looks at what a resolved path names.</summary>
internal static class FileEntries
{
    public static FileSystemInfo Existing(string path)
    {
        if (Directory.Exists(path)) return new DirectoryInfo(path);
        if (File.Exists(path)) return new FileInfo(path);

        // The framework does not say why: a file in the way, a closed folder and a long name all look missing.
        IFileCalls.OfThisSystem.CheckAccess(path, AccessRights.None);
        throw new SystemError("ENOENT");
    }

    public static string KindOf(FileSystemInfo entry) =>
        entry.LinkTarget is not null ? EntryKind.Link : entry is DirectoryInfo ? EntryKind.Folder : EntryKind.File;
}
