using System.Runtime.InteropServices;

namespace Jailed.Workers;

/// <summary>
/// A system call and its numbers, -1 where there is none. With <c>Values</c>, the masked low half of one argument must be among
/// them.
/// </summary>
internal sealed record SystemCall(string Name, int X64, int Arm64, int Argument = 0, uint[]? Values = null, uint Mask = uint.MaxValue);

/// <summary>What a running .NET needs: memory, threads, clocks, its own signals, its pipes and reading files.</summary>
internal static class SystemCalls
{
    private const uint NewThread = 0x10000;
    private const uint NewNamespaces = 0x7E020000;

    /// <summary>O_WRONLY, O_RDWR, O_CREAT and O_TRUNC.</summary>
    private const uint Writing = 0x243;

    public static IEnumerable<SystemCall> Allowed(uint processId) =>
    [
        new("futex", 202, 98), new("read", 0, 63), new("write", 1, 64), new("clock_gettime", 228, 113), new("sched_yield", 24, 124),
        new("readv", 19, 65), new("writev", 20, 66), new("pread64", 17, 67), new("lseek", 8, 62), new("close", 3, 57),
        new("poll", 7, -1), new("ppoll", 271, 73), new("pipe2", 293, 59),

        new("mmap", 9, 222), new("mprotect", 10, 226), new("munmap", 11, 215), new("mremap", 25, 216), new("madvise", 28, 233),
        new("brk", 12, 214), new("msync", 26, 227), new("mlock", 149, 228), new("munlock", 150, 229), new("membarrier", 324, 283),

        new("clone", 56, 220, 0, [NewThread], NewThread | NewNamespaces),
        new("exit", 60, 93), new("exit_group", 231, 94), new("set_robust_list", 273, 99), new("rseq", 334, 293),
        new("getpid", 39, 172), new("gettid", 186, 178), new("getcpu", 309, 168), new("sched_getaffinity", 204, 123),
        new("sched_setaffinity", 203, 122, 0, [0]), new("sched_getparam", 143, 121), new("sched_getscheduler", 145, 120),
        new("sched_get_priority_max", 146, 125), new("sched_get_priority_min", 147, 126),

        // Setting and getting a thread's name.
        new("prctl", 157, 167, 0, [15, 16]),

        new("rt_sigaction", 13, 134), new("rt_sigprocmask", 14, 135), new("rt_sigreturn", 15, 139), new("sigaltstack", 131, 132),
        new("restart_syscall", 219, 128), new("kill", 62, 129, 0, [processId]), new("tgkill", 234, 131, 0, [processId]),

        // musl signals its own threads with this one, which names no process.
        .. RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal)
            ? [new SystemCall("tkill", 200, 130)]
            : Array.Empty<SystemCall>(),

        new("nanosleep", 35, 101), new("clock_nanosleep", 230, 115), new("clock_getres", 229, 114), new("gettimeofday", 96, 169),
        new("getrusage", 98, 165), new("sysinfo", 99, 179), new("uname", 63, 160), new("getrandom", 318, 278),
        new("getuid", 102, 174), new("geteuid", 107, 175), new("getrlimit", 97, 163), new("prlimit64", 302, 261, 0, [0]),

        new("open", 2, -1, 1, [0], Writing), new("openat", 257, 56, 2, [0], Writing),
        new("stat", 4, -1), new("lstat", 6, -1), new("fstat", 5, 80), new("newfstatat", 262, 79), new("statx", 332, 291),
        new("statfs", 137, 43), new("fstatfs", 138, 44), new("access", 21, -1), new("faccessat", 269, 48),
        new("readlink", 89, -1), new("readlinkat", 267, 78), new("getdents64", 217, 61), new("getcwd", 79, 17), new("fadvise64", 221, 223),

        // Copying a descriptor and its flags, but no locks, and no owner to send signals to.
        new("fcntl", 72, 25, 1, [0, 1, 2, 3, 1030]),
    ];
}
