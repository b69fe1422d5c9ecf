using System.Globalization;
using Jailed.Modules;

namespace Jailed.Permissions;

/// <summary>One operation on files. Messages repeat the script's own path and never the host's, which may say more.</summary>
internal sealed class FileOperations(Grants grants, TransferBudget budget, Intake intake, CancellationToken token)
{
    private const int EntryCost = 4096;
    private const int ListedNameOverhead = 64;
    private static readonly Lock[] WriteLocks = [.. Enumerable.Range(0, 64).Select(_ => new Lock())];

    public async Task<CapabilityReply> CarryOutAsync(CapabilityRequest request)
    {
        try
        {
            return (request.Operation, request.Arguments) switch
            {
                (Operation.ReadFile, [var path]) => await ReadAsync(grants.Read.Resolve(path)).ConfigureAwait(false),
                (Operation.ListFolder, [var path]) => List(grants.Read.Resolve(path)),
                (Operation.Stat, [var path]) => Stat(grants.Read.Resolve(path)),
                (Operation.WriteFile, [var path, "w" or "wx" or "a" or "ax"] arguments) => Write(grants.Write.Resolve(path), arguments[1], request.Data),
                (Operation.MakeFolder, [var path, var mode]) => MakeFolder(grants.Write.Resolve(path), mode == "recursive"),
                (Operation.Remove, [var path, "file" or "folder" or "tree"] arguments) => Remove(grants.Write.Resolve(path, asEntry: true), arguments[1]),
                _ => CapabilityReply.Denied("The request for a permission is malformed."),
            };
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException)
        {
            var (code, words) = e switch
            {
                FileProblem problem => (problem.Code, problem.Message),
                FileNotFoundException or DirectoryNotFoundException => ("ENOENT", "no such file or directory"),
                PathTooLongException => ("ENAMETOOLONG", "name too long"),
                UnauthorizedAccessException => ("EACCES", "permission denied"),
                _ => ("EIO", "i/o error"),
            };
            return CapabilityReply.Failed(code, $"{code}: {words}, {request.Arguments[0].Quoted()}");
        }
    }

    private async Task<CapabilityReply> ReadAsync(string path)
    {
        if (Directory.Exists(path)) throw FileProblem.IsFolder;

        // Pipes and devices have no length. Opening one could block this thread for good.
        if (new FileInfo(path).Length == 0) return CapabilityReply.Done();
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        return CapabilityReply.Done() with { Data = await intake.ReadAsync(file, token).ConfigureAwait(false) };
    }

    private CapabilityReply List(string path)
    {
        if (File.Exists(path)) throw FileProblem.NotFolder;
        var entries = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var entry in new DirectoryInfo(path).EnumerateFileSystemInfos())
        {
            token.ThrowIfCancellationRequested();
            intake.Add((entry.Name.Length * sizeof(char)) + ListedNameOverhead);
            entries[entry.Name] = KindOf(entry);
        }

        return CapabilityReply.Done([.. entries.SelectMany(entry => new[] { entry.Key, entry.Value })]);
    }

    private static CapabilityReply Stat(string path)
    {
        var entry = Existing(path);
        return CapabilityReply.Done(
            KindOf(entry),
            (entry is FileInfo file ? file.Length : 0).ToString(CultureInfo.InvariantCulture),
            new DateTimeOffset(entry.LastWriteTimeUtc).ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture));
    }

    private CapabilityReply Write(string path, string flag, byte[] data)
    {
        if (Directory.Exists(path)) throw FileProblem.IsFolder;
        var exists = File.Exists(path);
        if (exists && flag.EndsWith('x')) throw FileProblem.Exists;
        budget.Write(data.Length + (exists ? 0L : EntryCost));

        // Opened for reading too, a pipe does not block, and it then fails to seek. Calls that append to one file take turns.
        lock (WriteLocks[(uint)path.GetHashCode(StringComparison.OrdinalIgnoreCase) % WriteLocks.Length])
        {
            var mode = flag.EndsWith('x') ? FileMode.CreateNew : flag == "w" ? FileMode.Create : FileMode.OpenOrCreate;
            using var file = new FileStream(path, mode, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            file.Seek(0, SeekOrigin.End);
            file.Write(data);
        }

        return CapabilityReply.Done();
    }

    private CapabilityReply MakeFolder(string path, bool recursive)
    {
        if (recursive ? File.Exists(path) : Path.Exists(path)) throw FileProblem.Exists;
        var missing = 0L;
        for (var folder = path; folder is not null && !Directory.Exists(folder); folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(folder)) throw FileProblem.NotFolder;
            missing++;
        }

        if (!recursive && missing > 1) throw new DirectoryNotFoundException();
        budget.Write(missing * EntryCost);
        Directory.CreateDirectory(path);
        return CapabilityReply.Done();
    }

    private CapabilityReply Remove(string path, string mode)
    {
        var entry = Existing(path);
        var isFolder = KindOf(entry) == EntryKind.Folder;
        if (mode == "file" && isFolder) throw FileProblem.IsFolder;
        if (mode == "folder" && !isFolder) throw FileProblem.NotFolder;
        if (mode == "folder" && Directory.EnumerateFileSystemEntries(path).Any()) throw new FileProblem("ENOTEMPTY", "directory not empty");
        RemoveTree(entry);
        return CapabilityReply.Done();
    }

    /// <summary>Unlike the framework's, it stops when the call ends. A link is removed and never entered.</summary>
    private void RemoveTree(FileSystemInfo top)
    {
        var pending = new Stack<(FileSystemInfo Entry, bool IsEmptied)>([(top, false)]);
        while (pending.TryPop(out var next))
        {
            token.ThrowIfCancellationRequested();
            if (next.IsEmptied || KindOf(next.Entry) != EntryKind.Folder)
            {
                next.Entry.Delete();
                continue;
            }

            pending.Push((next.Entry, true));
            foreach (var child in ((DirectoryInfo)next.Entry).EnumerateFileSystemInfos()) pending.Push((child, false));
        }
    }

    private static FileSystemInfo Existing(string path) =>
        Directory.Exists(path) ? new DirectoryInfo(path) : File.Exists(path) ? new FileInfo(path) : throw new FileNotFoundException();

    private static string KindOf(FileSystemInfo entry) =>
        entry.LinkTarget is not null ? EntryKind.Link : entry is DirectoryInfo ? EntryKind.Folder : EntryKind.File;

    private sealed class FileProblem(string code, string message) : IOException(message)
    {
        public static FileProblem IsFolder => new("EISDIR", "illegal operation on a directory");

        public static FileProblem NotFolder => new("ENOTDIR", "not a directory");

        public static FileProblem Exists => new("EEXIST", "file already exists");

        public string Code { get; } = code;
    }
}
