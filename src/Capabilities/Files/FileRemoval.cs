namespace Jailed.Capabilities;

/// <summary>Removes files and folders. A link is removed and never entered.</summary>
internal sealed class FileRemoval(IFileCalls calls, CancellationToken token)
{
    /// <summary>Tries again after a failure that may pass, waiting one more delay each time.</summary>
    public async Task RemoveAsync(string path, Removal removal, int retries, int delay)
    {
        for (var attempt = 1L; ; attempt++)
        {
            try
            {
                Remove(FileEntries.Existing(path), removal);
                return;
            }
            catch (IOException e) when (attempt <= retries && MayPass(SystemError.From(e)))
            {
                await Task.Delay((int)Math.Clamp(attempt * delay, 1, int.MaxValue), token).ConfigureAwait(false);
            }
        }
    }

    private static bool MayPass(SystemError error) => error.Code is "EBUSY" or "EMFILE" or "ENFILE" or "ENOTEMPTY" or "EPERM";

    private static bool IsFolder(FileSystemInfo entry) => FileEntries.KindOf(entry) == EntryKind.Folder;

    private void Remove(FileSystemInfo entry, Removal removal)
    {
        var isFolder = IsFolder(entry);
        if (isFolder && removal == Removal.File) throw new SystemError("EISDIR");
        if (!isFolder && removal is Removal.EmptyFolder or Removal.Folder) throw new SystemError("ENOTDIR");
        if (!isFolder) calls.RemoveFileOrLink(entry);
        else if (removal == Removal.EmptyFolder) calls.RemoveEmptyFolder(entry.FullName);
        else RemoveTree(entry);
    }

    /// <summary>Unlike the framework's, it stops when the call ends.</summary>
    private void RemoveTree(FileSystemInfo top)
    {
        var pending = new Stack<(FileSystemInfo Entry, bool IsEmptied)>([(top, false)]);
        while (pending.TryPop(out var next))
        {
            token.ThrowIfCancellationRequested();
            try
            {
                if (next.IsEmptied) calls.RemoveEmptyFolder(next.Entry.FullName);
                else if (IsFolder(next.Entry)) Enter((DirectoryInfo)next.Entry);
                else calls.RemoveFileOrLink(next.Entry);
            }
            catch (IOException e) when (SystemError.From(e).Code == "ENOENT")
            {
                // Someone else removed it first.
            }
        }

        void Enter(DirectoryInfo folder)
        {
            pending.Push((folder, true));
            foreach (var child in folder.EnumerateFileSystemInfos()) pending.Push((child, false));
        }
    }
}
