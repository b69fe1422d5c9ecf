using System.Runtime.InteropServices;

namespace Jailed.Workers;

/// <summary>
/// Confines a new process in two stages. Landlock binds only the calling thread and what it starts, and the runtime
/// has threads before any code of ours runs, so the first stage restricts itself and executes the same command again.
/// </summary>
internal static class Confiner
{
    /// <summary>How the first stage tells the second what it achieved.</summary>
    private const string FirstStageVariable = "JAILED_CONFINED";

    /// <summary>Returns only in the second stage, or where there is nothing to confine with.</summary>
    /// <param name="ownFiles">The files that the process needs beside the runtime's.</param>
    public static JailConfinement Enter(IEnumerable<string> ownFiles)
    {
        if (!Libc.IsSupported) return JailConfinement.None;
        if (Environment.GetEnvironmentVariable(FirstStageVariable) is not { } firstStage) throw RestartRestricted(ownFiles);
        return (firstStage == nameof(Landlock) ? JailConfinement.Landlock : 0)
            | (Libc.HasNoNewPrivileges ? JailConfinement.NoNewPrivileges : 0)
            | (Seccomp.Install() ? JailConfinement.Seccomp : 0);
    }

    private static IOException RestartRestricted(IEnumerable<string> ownFiles)
    {
        var program = Environment.ProcessPath!;
        string?[] arguments = [.. File.ReadAllText("/proc/self/cmdline").Split('\0')[..^1], null];
        Libc.Detach();
        Libc.ForgoNewPrivileges();
        _ = Libc.SetVariable(FirstStageVariable, Landlock.Restrict(ownFiles) ? nameof(Landlock) : "Unrestricted", overwrite: 1);
        _ = Libc.Exec(program, arguments);
        return new($"'{program}' could not be executed: {Marshal.GetLastPInvokeErrorMessage()}.");
    }
}
