namespace Jailed.Capabilities;

/// <summary>Node's names for signals, and their numbers on Linux.</summary>
internal static class Signals
{
    public const int Kill = 9;
    public const int Terminate = 15;
    public const int Continue = 18;
    public const int Stop = 19;
    public const int Last = 31;

    private static readonly string[] Names =
    [
        "SIGHUP", "SIGINT", "SIGQUIT", "SIGILL", "SIGTRAP", "SIGABRT", "SIGBUS", "SIGFPE", "SIGKILL", "SIGUSR1", "SIGSEGV",
        "SIGUSR2", "SIGPIPE", "SIGALRM", "SIGTERM", "SIGSTKFLT", "SIGCHLD", "SIGCONT", "SIGSTOP", "SIGTSTP", "SIGTTIN",
        "SIGTTOU", "SIGURG", "SIGXCPU", "SIGXFSZ", "SIGVTALRM", "SIGPROF", "SIGWINCH", "SIGIO", "SIGPWR", "SIGSYS",
    ];

    /// <summary>Elsewhere than on Linux, a program can only be killed outright.</summary>
    public static bool CanSend(int number) => OperatingSystem.IsLinux() ? number is >= 1 and <= Last : number is Kill or Terminate;

    /// <summary>0 for an unknown name.</summary>
    public static int NumberOf(string name) => Array.FindIndex(Names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) + 1;

    public static string NameOf(int number) => number <= Last ? Names[number - 1] : $"SIG{number}";
}
