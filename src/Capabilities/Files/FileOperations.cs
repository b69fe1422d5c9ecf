using System.Globalization;

namespace Jailed.Capabilities;

/// <summary>One operation on files. Messages repeat the script's own path and never the host's, which may say more.</summary>
internal sealed class FileOperations(
    FolderGrant readable, FolderGrant writable, TransferBudget budget, Intake intake, CancellationToken token)
{
    public const long EntryCost = 4096;
    private const int ListedNameOverhead = 64;
    private readonly IFileCalls _calls = IFileCalls.OfThisSystem;

    public async Task<CapabilityReply> CarryOutAsync(CapabilityRequest request)
    {
        try
        {
            return (request.Operation, request.Arguments) switch
            {
                (Operation.ReadFile, [var path]) => await ReadAsync(Resolve(readable, path)).ConfigureAwait(false),
                (Operation.ListFolder, [var path]) => List(Resolve(readable, path)),
                (Operation.Stat, [var path]) => Stat(Resolve(readable, path)),
                (Operation.Access, [var path, var rights]) => Access(path, rights),
                (Operation.WriteFile, [var path, var flag, var mode, var flush]) => Write(path, Settings(flag, mode, flush), request.Data),
                (Operation.MakeFolder, [var path, var depth, var mode]) => MakeFolder(path, depth == "recursive", RequestWords.Mode(mode)),
                (Operation.Remove, [var path, var removal, var retries, var delay]) =>
                    await RemoveAsync(path, removal, RequestWords.Number(retries), RequestWords.Number(delay)).ConfigureAwait(false),
                _ => throw RequestWords.Malformed(),
            };
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException)
        {
            var error = SystemError.From(e);
            return CapabilityReply.Failed(error.Code, $"{error.Code}: {error.Message}, {request.Arguments[0].Quoted()}");
        }
    }

    private async Task<CapabilityReply> ReadAsync(string path)
    {
        if (FileEntries.Existing(path) is not FileInfo entry) throw new SystemError("EISDIR");

        // Pipes and devices have no length. Opening one could block this thread for good.
        if (entry.Length == 0)
        {
            _calls.CheckAccess(path, AccessRights.Read);
            return CapabilityReply.Done();
        }

        using var file = _calls.OpenToRead(path);
        return CapabilityReply.Done() with { Data = await intake.ReadAsync(file, token).ConfigureAwait(false) };
    }

    private CapabilityReply List(string path)
    {
        if (FileEntries.Existing(path) is not DirectoryInfo folder) throw new SystemError("ENOTDIR");
        var entries = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var entry in folder.EnumerateFileSystemInfos())
        {
            token.ThrowIfCancellationRequested();
            intake.Add((entry.Name.Length * sizeof(char)) + ListedNameOverhead);
            entries[entry.Name] = FileEntries.KindOf(entry);
        }

        return CapabilityReply.Done([.. entries.SelectMany(entry => new[] { entry.Key, entry.Value })]);
    }

    private static CapabilityReply Stat(string path)
    {
        var entry = FileEntries.Existing(path);
        return CapabilityReply.Done(
            FileEntries.KindOf(entry),
            (entry is FileInfo file ? file.Length : 0).ToString(CultureInfo.InvariantCulture),
            new DateTimeOffset(entry.LastWriteTimeUtc).ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture));
    }

    private CapabilityReply Access(string given, string word)
    {
        var rights = (AccessRights)RequestWords.Number(word, (int)AccessRights.All);
        _calls.CheckAccess(Resolve(readable, given), rights);

        // The question is whether the script can write, and a wrong yes would lead it into a stop.
        if (rights.HasFlag(AccessRights.Write) && writable.Find(given) is null) throw new SystemError("EACCES");
        return CapabilityReply.Done();
    }

    private static WriteSettings Settings(string flag, string mode, string flush) => flag is "w" or "wx" or "a" or "ax"
        ? new(Appends: flag.StartsWith('a'), MustBeNew: flag.EndsWith('x'), RequestWords.Mode(mode), Flushes: flush == "flush")
        : throw RequestWords.Malformed();

    private CapabilityReply Write(string given, WriteSettings settings, byte[] data)
    {
        var path = writable.Resolve(given);
        var exists = Path.Exists(path);
        if (AsksForFolder(given)) throw new SystemError("EISDIR");
        if (settings.MustBeNew && (exists || IsLink(given))) throw new SystemError("EEXIST");
        if (Directory.Exists(path)) throw new SystemError("EISDIR");
        budget.Write(data.Length + (exists ? 0 : EntryCost));
        _calls.Write(path, data, settings);
        return CapabilityReply.Done();
    }

    private CapabilityReply MakeFolder(string given, bool recursive, int mode)
    {
        var path = writable.Resolve(given);
        if (!Path.Exists(path) && IsLink(given)) throw new SystemError(recursive ? "ENOENT" : "EEXIST");
        var creation = new FolderCreation(_calls, budget, token);
        if (!recursive)
        {
            creation.MakeOne(path, mode);
            return CapabilityReply.Done();
        }

        var count = creation.MakeWithParents(path, mode);
        return count == 0 ? CapabilityReply.Done() : CapabilityReply.Done(FolderCreation.FirstMade(given, count));
    }

    private async Task<CapabilityReply> RemoveAsync(string given, string word, int retries, int delay)
    {
        var removal = (Removal)RequestWords.Number(word, (int)Removal.Anything);
        var path = Resolve(writable, given, asEntry: true);
        await new FileRemoval(_calls, token).RemoveAsync(path, removal, retries, delay).ConfigureAwait(false);
        return CapabilityReply.Done();
    }

    private static string Resolve(FolderGrant grant, string given, bool asEntry = false)
    {
        var path = grant.Resolve(given, asEntry);
        return AsksForFolder(given) && File.Exists(path) ? throw new SystemError("ENOTDIR") : path;
    }

    /// <summary>Resolving drops a separator or a dot at the end.</summary>
    private static bool AsksForFolder(string given) => Path.GetFileName(given) is "" or ".";

    /// <summary>Only for a path that a grant has accepted.</summary>
    private static bool IsLink(string given) => new FileInfo(FolderGrant.Normalize(given)).LinkTarget is not null;
}
