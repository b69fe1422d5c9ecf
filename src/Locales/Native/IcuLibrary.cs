using System.Globalization;
using System.Runtime.InteropServices;

namespace Jailed.Locales;

/// <summary>The copy of ICU that .NET has loaded. No other is looked for.</summary>
internal static class IcuLibrary
{
    private const int OldestVersion = 67;
    private const int NewestVersion = 200;

    private static readonly nint[] Handles = IsUsedByRuntime() ? Open() : [];

    /// <summary>Most builds end the name of each function with their version.</summary>
    private static readonly string? Suffix = Handles.Length == 0 ? null : Suffixes().FirstOrDefault(each => Export("u_strlen" + each) != 0);

    public static string? Problem => Handles.Length == 0 ? "it has not loaded ICU, as under InvariantGlobalization"
        : Suffix is null ? $"its ICU is older than version {OldestVersion}"
        : null;

    /// <summary>The address of a function, or zero if this ICU does not have it.</summary>
    public static nint Find(string name) => Export(name + Suffix);

    /// <summary>Only with ICU does a sort's id begin with its version.</summary>
    private static bool IsUsedByRuntime()
    {
        var version = CultureInfo.InvariantCulture.CompareInfo.Version;
        return version.FullVersion != 0 && BitConverter.ToInt32(version.SortId.ToByteArray()) == version.FullVersion;
    }

    private static nint[] Open()
    {
        List<nint> handles = [];
        foreach (var name in FileNames())
        {
            if (NativeLibrary.TryLoad(name, typeof(IcuLibrary).Assembly, searchPath: null, out var handle)) handles.Add(handle);
        }

        return [.. handles];
    }

    private static IEnumerable<string> FileNames()
    {
        if (OperatingSystem.IsLinux()) return MappedFiles();
        if (AppLocal() is not var (tag, version)) return [OperatingSystem.IsWindows() ? "icu.dll" : "/usr/lib/libicucore.dylib"];
        return OperatingSystem.IsWindows()
            ? [$"icuuc{tag}{version.Split('.')[0]}.dll", $"icuin{tag}{version.Split('.')[0]}.dll"]
            : [$"libicuuc{tag}.{version}.dylib", $"libicui18n{tag}.{version}.dylib"];
    }

    private static HashSet<string> MappedFiles()
    {
        HashSet<string> paths = [];
        try
        {
            foreach (var line in File.ReadLines("/proc/self/maps"))
            {
                var isIcu = line.Contains("/libicuuc", StringComparison.Ordinal) || line.Contains("/libicui18n", StringComparison.Ordinal);

                // After an upgrade of ICU the path leads to another file, but the loader still knows the old one by its name.
                if (isIcu) paths.Add(line.EndsWith(" (deleted)", StringComparison.Ordinal) ? LoadedName(line) : line[line.IndexOf('/')..]);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // With no list of what is loaded, locales are approximate, and the host is told.
        }

        return paths;
    }

    /// <summary>Such as libicuuc.so.72.</summary>
    private static string LoadedName(string line) => string.Join('.', Path.GetFileName(line).Split('.', ' ').Take(3));

    /// <summary>The application's own ICU is named as <c>version</c> or <c>tag:version</c>.</summary>
    private static (string Tag, string Version)? AppLocal()
    {
        var setting = Environment.GetEnvironmentVariable("DOTNET_SYSTEM_GLOBALIZATION_APPLOCALICU")
            ?? AppContext.GetData("System.Globalization.AppLocalIcu") as string;
        return setting?.Split(':') switch
        {
            [{ Length: > 0 } version] => ("", version),
            [var tag, var version] => (tag, version),
            _ => null,
        };
    }

    private static IEnumerable<string> Suffixes()
    {
        var tag = AppLocal() is ({ Length: > 0 } name, _) ? "_" + name : "";
        for (var version = OldestVersion; version <= NewestVersion; version++)
        {
            yield return string.Create(CultureInfo.InvariantCulture, $"_{version}{tag}");
        }

        yield return "";
    }

    private static nint Export(string name)
    {
        foreach (var handle in Handles)
        {
            if (NativeLibrary.TryGetExport(handle, name, out var address)) return address;
        }

        return 0;
    }
}
