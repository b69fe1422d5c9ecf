namespace Jailed.Capabilities;

/// <summary>Makes folders one at a time, so that each gets the mode.</summary>
internal sealed class FolderCreation(IFileCalls calls, TransferBudget budget, CancellationToken token)
{
    public void MakeOne(string path, int mode)
    {
        if (Path.Exists(path)) throw new SystemError("EEXIST");
        if (FileEntries.Existing(Path.GetDirectoryName(path) ?? path) is not DirectoryInfo) throw new SystemError("ENOTDIR");
        budget.Write(FileOperations.EntryCost);
        calls.MakeFolder(path, mode);
    }

    /// <summary>Gives the number of folders that were missing.</summary>
    public int MakeWithParents(string path, int mode)
    {
        if (File.Exists(path)) throw new SystemError("EEXIST");
        var missing = new Stack<string>();
        for (var folder = path; folder is not null && !Directory.Exists(folder); folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(folder)) throw new SystemError("ENOTDIR");
            missing.Push(folder);
        }

        budget.Write(missing.Count * FileOperations.EntryCost);
        foreach (var folder in missing)
        {
            token.ThrowIfCancellationRequested();
            try
            {
                calls.MakeFolder(folder, mode);
            }
            catch (SystemError e) when (e.Code == "EEXIST" && Directory.Exists(folder))
            {
                // Someone else made it first.
            }
        }

        return missing.Count;
    }

    /// <summary>The start of the script's path that names the first of the new folders. The resolved path could say more.</summary>
    public static string FirstMade(string given, int count)
    {
        var first = FolderGrant.Normalize(given);
        for (var level = 1; level < count; level++) first = Path.GetDirectoryName(first) ?? first;
        for (var end = 1; end < given.Length - 1; end++)
        {
            var endsName = given[end] == Path.DirectorySeparatorChar || given[end] == Path.AltDirectorySeparatorChar;
            if (endsName && FolderGrant.Normalize(given[..end]) == first) return given[..end];
        }

        return given;
    }
}
