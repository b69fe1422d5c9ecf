using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Jailed.Workers;

/// <summary>Where the files of this process are, whichever way its application was published.</summary>
[UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "An empty location is how a single file is told.")]
internal static class Deployment
{
    /// <summary>The installed .NET that it runs on, or null if it is self-contained.</summary>
    public static string? DotnetFolder =>
        AppContext.GetData("FX_DEPS_FILE") is string { Length: > 0 }
            ? Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory())
            : null;

    /// <summary>The folders in which the runtime looks for native libraries.</summary>
    public static string[] NativeFolders => List("NATIVE_DLL_SEARCH_DIRECTORIES", Path.PathSeparator);

    /// <summary>Where a single file has unpacked some of its content, or null. That is in BASE/name/id.</summary>
    public static string? ExtractionBase
    {
        get
        {
            var name = Path.GetFileName(Environment.ProcessPath);
            foreach (var folder in (string[])[AppContext.BaseDirectory, .. NativeFolders])
            {
                if (new DirectoryInfo(folder).Parent is not { Parent: { } root } parent) continue;
                if ((parent.Name == name || parent.Name + ".exe" == name) && !File.Exists(Path.Join(folder, name))) return root.FullName;
            }

            return null;
        }
    }

    /// <summary>The application's own executable, or null if it has none. Under IIS or <c>dotnet</c> that is not this process's.</summary>
    public static string? Executable
    {
        get
        {
            if (Assembly.GetEntryAssembly() is not { } entry) return null;
            if (FileOf(entry) is not { } file) return Environment.ProcessPath;
            var beside = Path.ChangeExtension(file, OperatingSystem.IsWindows() ? ".exe" : null);
            if (File.Exists(beside)) return beside;
            var isRenamed = Path.GetDirectoryName(Environment.ProcessPath) == Path.GetDirectoryName(file);
            return isRenamed || ExtractionBase is not null ? Environment.ProcessPath : null;
        }
    }

    /// <summary>Null for an assembly inside a single file.</summary>
    public static string? FileOf(Assembly assembly) => assembly.Location is { Length: > 0 } path ? path : null;

    /// <summary>
    /// What starting the runtime reads, beside native libraries. A self-contained runtime shares its folder with the
    /// application's settings and data, so there it is a list of files.
    /// </summary>
    public static List<string> RuntimePaths()
    {
        List<string> paths = [];
        var dotnet = DotnetFolder;
        foreach (var file in List("APP_CONTEXT_DEPS_FILES", ';'))
        {
            // The host lists the versions of each shared framework.
            var isShared = dotnet is not null && file.StartsWith(Path.Join(dotnet, "shared/"), StringComparison.Ordinal);
            if (isShared) paths.Add(Path.GetFullPath(Path.Join(file, "../..")));
            else paths.AddRange(file, file.Replace(".deps.json", ".runtimeconfig.json", StringComparison.Ordinal));
        }

        if (Assembly.GetEntryAssembly() is { } entry && FileOf(entry) is { } entryFile) paths.Add(entryFile);
        if (dotnet is not null) return [.. paths, Path.Join(dotnet, "host/fxr")];
        foreach (var file in List("TRUSTED_PLATFORM_ASSEMBLIES", Path.PathSeparator))
        {
            var name = Path.GetFileName(file);
            if (name.StartsWith("System.", StringComparison.Ordinal) || name.StartsWith("Microsoft.Win32.", StringComparison.Ordinal))
            {
                paths.Add(file);
            }
        }

        return paths;
    }

    private static string[] List(string property, char separator) =>
        (AppContext.GetData(property) as string)?.Split(separator, StringSplitOptions.RemoveEmptyEntries) ?? [];
}
