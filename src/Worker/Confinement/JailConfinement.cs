namespace Jailed;

/// <summary>What holds a worker back beyond being a process of its own. Only Linux on x64 and arm64 has any.</summary>
[Flags]
public enum JailConfinement
{
    /// <summary>Process isolation and a clean environment alone.</summary>
    None = 0,

    /// <summary>No program that the worker runs can gain privileges.</summary>
    NoNewPrivileges = 1,

    /// <summary>Landlock: it reads only the runtime's files, and writes none.</summary>
    Landlock = 2,

    /// <summary>Seccomp: no sockets, no new processes, and no reaching into others.</summary>
    Seccomp = 4,

    /// <summary>All of these.</summary>
    Full = NoNewPrivileges | Landlock | Seccomp,
}
