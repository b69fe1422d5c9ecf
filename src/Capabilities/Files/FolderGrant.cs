namespace Jailed.Capabilities;

/// <summary>
/// Folders for reading or for writing. Invariant: a path that it returns has no link before its last part and lies under one of
/// them.
/// </summary>
internal sealed class FolderGrant
{
    private const int MaxLinks = 40;
    private const int MaxPathLength = 4096;
    private static readonly StringComparison Comparison = OperatingSystem.IsWindows()
        ? StringComparison.OrdinalIgnoreCase
        : StringComparison.Ordinal;
    private readonly string[] _listed;
    private readonly string[] _real;
    private readonly (string Verb, string Advice) _denial;

    public FolderGrant(IReadOnlyList<string> folders, string verb, string option, string flag)
    {
        _listed = [.. folders.Select(folder => Directory.Exists(folder)
            ? Normalize(folder)
            : throw new ArgumentException($"{option} lists '{folder}', which is not an existing folder."))];
        _real = [.. _listed.Select(folder => WithoutLinks(folder, []) ?? folder)];
        _denial = (verb, $"The host can list its folder in {option} ({flag}).");
    }

    /// <summary>
    /// Where a path leads. With <paramref name="asEntry"/>, it stands for the entry in its folder, even if that is a link.
    /// </summary>
    public string Resolve(string path, bool asEntry = false) =>
        Find(path, asEntry) ?? throw EarlyReplyException.Denied($"{_denial.Verb} {path.Quoted()} is not allowed. {_denial.Advice}");

    /// <summary>The same, or null if the path is not granted.</summary>
    public string? Find(string path, bool asEntry = false)
    {
        if (path.Length > MaxPathLength) throw new SystemError("ENAMETOOLONG");
        if (path == "") throw new SystemError("ENOENT");
        if (path.Contains('\0')) throw EarlyReplyException.Failed("ERR_INVALID_ARG_VALUE", "A path must not hold a null character.");

        // The text is checked first, so that the file system is never asked about a place outside.
        var full = Normalize(path);
        if (!IsUnder(_listed, full) && !IsUnder(_real, full)) return null;
        List<string> links = [];
        var checkedPart = WithoutLinks(asEntry ? Path.GetDirectoryName(full) ?? full : full, links);
        if (checkedPart is null) return StayInside(links) ? throw new SystemError("ELOOP") : null;
        if (!IsUnder(_real, checkedPart)) return null;
        return asEntry ? Path.Join(checkedPart, Path.GetFileName(full)) : checkedPart;
    }

    public static string Normalize(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    /// <summary>The first links may lead to a listed folder. Any later one outside is not the script's to know of.</summary>
    private bool StayInside(List<string> links)
    {
        var firstInside = links.FindIndex(link => IsUnder(_real, link));
        return firstInside >= 0 && links.Skip(firstInside).All(link => IsUnder(_real, link));
    }

    private static bool IsUnder(string[] folders, string path) => folders.Any(folder => path.StartsWith(folder, Comparison)
        && (path.Length == folder.Length || Path.EndsInDirectorySeparator(folder) || path[folder.Length] == Path.DirectorySeparatorChar));

    /// <summary>Follows and lists each link in a full path, whose end need not exist. Null if links go in circles.</summary>
    private static string? WithoutLinks(string path, List<string> links)
    {
        var resolved = "";
        var parts = new Stack<string>();
        Enter(path);
        while (parts.TryPop(out var part))
        {
            var next = part switch { "." => resolved, ".." => Path.GetDirectoryName(resolved) ?? resolved, _ => Path.Join(resolved, part) };
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                resolved = next;
                continue;
            }

            links.Add(next);
            if (links.Count > MaxLinks) return null;
            Enter(target);
        }

        return resolved;

        void Enter(string target)
        {
            var root = Path.GetPathRoot(target) ?? "";
            if (root != "") resolved = root;
            var names = target[root.Length..].Split(
                [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
            for (var at = names.Length - 1; at >= 0; at--) parts.Push(names[at]);
        }
    }
}
