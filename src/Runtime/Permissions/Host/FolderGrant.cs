using Jailed.Modules;

namespace Jailed.Permissions;

/// <summary>Folders for reading or for writing. Invariant: a path that it returns has no link before its last part and lies under one of them.</summary>
internal sealed class FolderGrant
{
    private const int MaxLinks = 40;
    private const int MaxPathLength = 4096;
    private static readonly StringComparison Comparison = OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
    private readonly string[] _listed;
    private readonly string[] _real;
    private readonly (string Verb, string Advice) _denial;

    public FolderGrant(IReadOnlyList<string> folders, string verb, string option, string flag)
    {
        _listed = [.. folders.Select(folder => Directory.Exists(folder)
            ? Normalize(folder)
            : throw new ArgumentException($"{option} lists '{folder}', which is not an existing folder."))];
        _real = [.. _listed.Select(folder => WithoutLinks(folder) ?? folder)];
        _denial = (verb, $"The host can list its folder in {option} ({flag}).");
    }

    /// <summary>Where a path leads. With <paramref name="asEntry"/>, it stands for the entry in its folder, even if that is a link.</summary>
    public string Resolve(string path, bool asEntry = false)
    {
        if (path.Length > MaxPathLength) throw EarlyReplyException.Failed("ENAMETOOLONG", "ENAMETOOLONG: name too long");
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0')) throw EarlyReplyException.Failed("ERR_INVALID_ARG_VALUE", "A path must not be blank or hold a null character.");

        // The text is checked first, so that the file system is never asked about a place outside.
        var full = Normalize(path);
        if (IsUnder(_listed, full) || IsUnder(_real, full))
        {
            var checkedPart = WithoutLinks(asEntry ? Path.GetDirectoryName(full) ?? full : full);
            if (checkedPart is not null && IsUnder(_real, checkedPart)) return asEntry ? Path.Join(checkedPart, Path.GetFileName(full)) : checkedPart;
        }

        throw EarlyReplyException.Denied($"{_denial.Verb} {path.Quoted()} is not allowed. {_denial.Advice}");
    }

    private static string Normalize(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private static bool IsUnder(string[] folders, string path) => folders.Any(folder => path.StartsWith(folder, Comparison)
        && (path.Length == folder.Length || Path.EndsInDirectorySeparator(folder) || path[folder.Length] == Path.DirectorySeparatorChar));

    /// <summary>Follows each link in a full path, whose end need not exist. Null if links go in circles.</summary>
    private static string? WithoutLinks(string path)
    {
        var resolved = "";
        var parts = new Stack<string>();
        Enter(path);
        for (var links = 0; parts.TryPop(out var part);)
        {
            var next = part switch { "." => resolved, ".." => Path.GetDirectoryName(resolved) ?? resolved, _ => Path.Join(resolved, part) };
            if (new FileInfo(next).LinkTarget is not { } target) resolved = next;
            else if (++links > MaxLinks) return null;
            else Enter(target);
        }

        return resolved;

        void Enter(string target)
        {
            var root = Path.GetPathRoot(target) ?? "";
            if (root != "") resolved = root;
            var names = target[root.Length..].Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
            for (var at = names.Length - 1; at >= 0; at--) parts.Push(names[at]);
        }
    }
}
