namespace Jailed.Capabilities;

/// <summary>
/// Finds a program without looking in the current folder, where the framework would look and a script may be able to write.
/// </summary>
internal static class ProgramFinder
{
    /// <summary>The full path of a program given by path or by name, or null.</summary>
    public static string? Find(string? program, string? searchPath = null)
    {
        if (string.IsNullOrEmpty(program) || program.Contains('\0')) return null;

        // Windows runs batch files through a shell, so only .exe files count there.
        if (OperatingSystem.IsWindows() && !program.EndsWith(".exe", StringComparison.OrdinalIgnoreCase)) program += ".exe";
        var candidates = Path.GetFileName(program) == program
            ? SearchFolders(searchPath).Select(folder => Path.Join(folder, program))
            : [Path.GetFullPath(program)];
        return candidates.FirstOrDefault(IsExecutable);
    }

    public static IEnumerable<string> SearchFolders(string? searchPath) =>
        (searchPath ?? Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified);

    private static bool IsExecutable(string path)
    {
        const UnixFileMode Execute = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        try
        {
            return File.Exists(path) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Execute) != 0);
        }
        catch (IOException)
        {
            // A link that leads nowhere exists, but has no mode.
            return false;
        }
    }
}
