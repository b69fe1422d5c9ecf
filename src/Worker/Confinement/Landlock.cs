using System.Globalization;
using Jailed.Globals;

namespace Jailed.Workers;

/// <summary>Lets the calling thread, and what it executes, read the runtime's files and nothing else, and write nowhere.</summary>
internal static unsafe class Landlock
{
    private const long CreateRuleset = 444;
    private const long AddRule = 445;
    private const long RestrictSelf = 446;
    private const int PathOnly = 0x200000 | 0x80000;
    private const ulong Execute = 1;
    private const ulong ReadFile = 1 << 2;
    private const ulong ReadFolder = 1 << 3;

    /// <summary>What the loader, the garbage collector, time zones and ICU look at.</summary>
    private static readonly string[] SystemPaths =
    [
        "/etc/ld.so.cache", "/dev/urandom", "/usr/share/zoneinfo", "/usr/share/icu", "/sys/fs/cgroup", "/sys/devices/system/cpu",
        "/proc/meminfo", "/proc/self/maps", "/proc/self/mountinfo", "/proc/self/cgroup", "/proc/self/stat", "/proc/self/statm",
    ];

    /// <summary>False if the kernel has no Landlock, or refuses it.</summary>
    public static bool Restrict(IEnumerable<string> ownFiles)
    {
        var version = Libc.Syscall(CreateRuleset, 0, 0, 1);
        if (version < 1) return false;

        // Every right that this kernel knows is denied unless a rule gives it: files, then TCP, then signals and abstract sockets.
        var fileRights = version switch { 1 => 13, 2 => 14, 3 or 4 => 15, _ => 16 };
        var handled = stackalloc ulong[] { (1UL << fileRights) - 1, version >= 4 ? 3UL : 0, version >= 6 ? 3UL : 0 };
        var ruleset = Libc.Syscall(CreateRuleset, (long)handled, 3 * sizeof(ulong), 0);
        if (ruleset < 0) return false;
        foreach (var path in SystemPaths.Concat(ownFiles).Concat(Deployment.RuntimePaths())) Allow(ruleset, path, ReadFile);
        foreach (var path in NativeFiles()) Allow(ruleset, path, ReadFile | Execute);
        var isRestricted = Libc.Syscall(RestrictSelf, ruleset, 0, 0) == 0;
        _ = Libc.Close((int)ruleset);
        return isRestricted;
    }

    /// <summary>
    /// The program and the native libraries that this process has loaded are those that the next one needs, wherever the system
    /// keeps them.
    /// </summary>
    private static HashSet<string> NativeFiles()
    {
        // Loads ICU.
        _ = CultureInfo.InvariantCulture.CompareInfo.Compare("é", "e");
        _ = OpenSsl.TryLoad();
        HashSet<string> paths = [Environment.ProcessPath!];
        foreach (var line in File.ReadLines("/proc/self/maps"))
        {
            if (line.IndexOf('/') is >= 0 and var start && Path.GetFileName(line).Contains(".so", StringComparison.Ordinal))
            {
                paths.Add(line[start..]);
            }
        }

        return paths;
    }

    private static void Allow(long ruleset, string path, ulong rights)
    {
        var descriptor = Libc.Open(path, PathOnly);
        if (descriptor < 0) return;
        var rule = stackalloc ulong[] { Directory.Exists(path) ? rights | ReadFolder : rights, (ulong)descriptor };
        _ = Libc.Syscall(AddRule, ruleset, 1, (long)rule);
        _ = Libc.Close(descriptor);
    }
}
