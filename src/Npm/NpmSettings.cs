namespace Jailed.Npm;

/// <summary>
/// Pins the settings of npm that decide what is installed, where, and what it prints. The user keeps those that say
/// where packages come from and which are fit to use, such as the registry, the proxy, credentials and min-release-age.
/// </summary>
internal static class NpmSettings
{
    private const string VariablePrefix = "npm_config_";

    // These go in the project's .npmrc, which beats the user's and may name what an older or newer npm does not know.
    private static readonly Dictionary<string, string> Pinned = new()
    {
        // The lock file is written, and then the packages are.
        ["save"] = "true",
        ["package-lock-only"] = "false",
        ["usage"] = "false",

        // The same tree for every user, with peers, and with what packages share in one copy.
        ["install-strategy"] = "hoisted",
        ["legacy-bundling"] = "false",
        ["global-style"] = "false",
        ["prefer-dedupe"] = "false",
        ["legacy-peer-deps"] = "false",
        ["strict-peer-deps"] = "false",
        ["force"] = "false",
        ["optional"] = "null",
        ["tag"] = "latest",

        // No package runs in Node, and neither do its scripts.
        ["engine-strict"] = "false",
        ["strict-allow-scripts"] = "false",

        // esbuild's program must be the one for this machine.
        ["os"] = "null",
        ["cpu"] = "null",
        ["libc"] = "null",
    };

    // No value switches these off, and npm refuses them as variables for such an install.
    private static readonly string[] Removed = ["workspace", "allow-scripts"];

    /// <summary>
    /// Without workspaces, npm does not look for a project in the folders above. The order matters: npm keeps a global
    /// location for as long as <c>global</c> is on.
    /// </summary>
    public static IReadOnlyList<string> Flags { get; } =
    [
        "--ignore-scripts", "--json", "--no-audit", "--no-fund", "--no-bin-links", "--no-update-notifier", "--no-workspaces",
        "--no-global", "--location=project", "--no-dry-run", "--package-lock", "--lockfile-version=3", "--loglevel=error",
    ];

    public static void WriteTo(DraftFolder project) =>
        File.WriteAllLines(project.PathOf(".npmrc"), Pinned.Select(setting => $"{setting.Key}={setting.Value}"));

    /// <summary>A variable would beat the project's .npmrc.</summary>
    public static void RemoveFrom(IDictionary<string, string?> environment)
    {
        foreach (var variable in environment.Keys.Where(IsOurs).ToList()) environment.Remove(variable);
    }

    private static bool IsOurs(string variable)
    {
        if (!variable.StartsWith(VariablePrefix, StringComparison.OrdinalIgnoreCase)) return false;
        var setting = variable[VariablePrefix.Length..].Replace('_', '-').ToLowerInvariant();
        return Pinned.ContainsKey(setting) || Removed.Contains(setting);
    }
}
