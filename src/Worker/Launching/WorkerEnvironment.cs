namespace Jailed.Workers;

/// <summary>
/// A worker's environment variables. It gets none of the host's secrets, and all that decides how the host finds
/// and uses its cultures and time zones.
/// </summary>
internal static class WorkerEnvironment
{
    private const string AppLocalIcu = "DOTNET_SYSTEM_GLOBALIZATION_APPLOCALICU";

    /// <summary>They name folders of data, which a confined worker must be allowed to read.</summary>
    private static readonly string[] FolderVariables = ["TZDIR", "ICU_DATA", "ICU_TIMEZONE_FILES_DIR"];

    private static readonly string[] PlainVariables =
        ["SystemRoot", "LD_LIBRARY_PATH", "DOTNET_ICU_VERSION_OVERRIDE", CompilePolicy.Variable];

    /// <summary>The host may have each in its runtimeconfig.json or in its environment, which wins.</summary>
    private static readonly (string Setting, string Variable)[] RuntimeSettings =
    [
        ("System.Globalization.Invariant", "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"),
        ("System.Globalization.PredefinedCulturesOnly", "DOTNET_SYSTEM_GLOBALIZATION_PREDEFINED_CULTURES_ONLY"),
        ("System.Globalization.UseNls", "DOTNET_SYSTEM_GLOBALIZATION_USENLS"),
        ("System.Globalization.AppLocalIcu", AppLocalIcu),
        ("System.TimeZoneInfo.Invariant", "DOTNET_SYSTEM_TIMEZONE_INVARIANT"),
    ];

    public static Dictionary<string, string> Create()
    {
        var variables = new Dictionary<string, string>
        {
            ["DOTNET_EnableDiagnostics"] = "0",
            ["DOTNET_gcServer"] = "0",
            ["DOTNET_gcConcurrent"] = "0",

            // No script sees it. It keeps ICU from searching the disk for the machine's zone.
            ["TZ"] = "UTC",

            // 16 MiB. By default it follows the processor's cache, which can be hundreds of megabytes for each worker.
            ["DOTNET_GCgen0size"] = "1000000",
        };
        foreach (var name in PlainVariables) Add(name, Environment.GetEnvironmentVariable(name));
        foreach (var name in FolderVariables) Add(name, string.Join(Path.PathSeparator, FoldersIn(name)));
        foreach (var (setting, name) in RuntimeSettings) Add(name, Environment.GetEnvironmentVariable(name) ?? ValueOf(setting));
        if (variables.ContainsKey(AppLocalIcu)) AddNativeFolders(variables);
        return variables;

        void Add(string name, string? value)
        {
            if (!string.IsNullOrEmpty(value)) variables[name] = value;
        }
    }

    /// <summary>The folders of time zone and ICU data that this process's environment names.</summary>
    public static List<string> DataFolders()
    {
        List<string> folders = [];
        foreach (var name in FolderVariables) folders.AddRange(FoldersIn(name));
        return folders;
    }

    /// <summary>As full paths, because a worker has another current folder.</summary>
    private static string[] FoldersIn(string variable) =>
        Array.ConvertAll(Split(Environment.GetEnvironmentVariable(variable)), Path.GetFullPath);

    private static string[] Split(string? paths) => paths?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static string? ValueOf(string setting) =>
        AppContext.TryGetSwitch(setting, out var isOn) ? (isOn ? "true" : "false") : AppContext.GetData(setting) as string;

    /// <summary>The application's own ICU is where its packages put their native libraries, which a worker knows nothing of.</summary>
    private static void AddNativeFolders(Dictionary<string, string> variables)
    {
        var name = OperatingSystem.IsWindows() ? "PATH" : OperatingSystem.IsMacOS() ? "DYLD_LIBRARY_PATH" : "LD_LIBRARY_PATH";
        string[] folders = [.. Deployment.NativeFolders, AppContext.BaseDirectory, .. Split(variables.GetValueOrDefault(name))];
        variables[name] = string.Join(Path.PathSeparator, folders);
    }
}
