using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Jailed.Capabilities;

/// <summary>Signals and collects the host's children on Linux, by their ids.</summary>
internal static partial class LinuxProcesses
{
    private const int WithoutWaiting = 1;

    /// <summary>Collects a child that has ended, after which its id may be another's. Null while it runs.</summary>
    public static ProgramExit? TryCollect(int id)
    {
        var result = WaitFor(id, out var status, WithoutWaiting);
        if (result < 0) throw SystemError.Last();
        if (result == 0) return null;
        var signal = status & 0x7F;
        return signal == 0 ? new((status >> 8) & 0xFF, null) : new(null, signal);
    }

    /// <summary>Its descendants are killed first, because they cannot be found once it has gone.</summary>
    public static void Signal(int id, int signal)
    {
        _ = Send(id, Signals.Stop);
        foreach (var child in ChildrenOf(id)) KillTree(child);
        _ = Send(id, signal);
        _ = Send(id, Signals.Continue);
    }

    public static void KillTree(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            ProgramRun.KillTree(process);
        }
        catch (ArgumentException)
        {
            // It ended meanwhile.
        }
    }

    private static List<int> ChildrenOf(int id)
    {
        var parent = id.ToString(CultureInfo.InvariantCulture);
        List<int> children = [];
        foreach (var folder in Directory.EnumerateDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(folder), out var other) && ParentOf(folder) == parent) children.Add(other);
        }

        return children;
    }

    private static string? ParentOf(string folder)
    {
        try
        {
            // The line starts "id (name) state parent", and the name may hold anything.
            var line = File.ReadAllText(Path.Join(folder, "stat"));
            return line[(line.LastIndexOf(')') + 1)..].Split(' ', 4).ElementAtOrDefault(2);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // It ended meanwhile, or belongs to another user.
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "waitpid", SetLastError = true)]
    private static partial int WaitFor(int id, out int status, int options);

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Send(int id, int signal);
}
