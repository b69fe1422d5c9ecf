using System.Runtime.InteropServices;

namespace Jailed.Workers;

/// <summary>
/// Limits every thread to the system calls of <see cref="SystemCalls"/>. Any other fails with ENOSYS, which the C library takes
/// as a reason to try an older one.
/// </summary>
internal static unsafe class Seccomp
{
    private const ushort Load = 0x20;
    private const ushort And = 0x54;
    private const ushort JumpIfEqual = 0x15;
    private const ushort Return = 0x06;
    private const uint Allow = 0x7FFF0000;
    private const uint NotImplemented = 0x00050000 | 38;
    private const uint NotPermitted = 0x00050000 | 1;
    private const uint KillProcess = 0x80000000;
    private const int SetFilter = 1;
    private const int OnAllThreads = 1;

    /// <summary>False if the kernel has no seccomp, or refuses it.</summary>
    public static bool Install()
    {
        var isArm = RuntimeInformation.ProcessArchitecture == Architecture.Arm64;
        var filter = Filter(isArm, (uint)Environment.ProcessId);
        var code = stackalloc ulong[filter.Length];
        for (var i = 0; i < filter.Length; i++) code[i] = filter[i].Encoded;
        var program = stackalloc long[] { filter.Length, (long)code };
        return Libc.Syscall(isArm ? 277 : 317, SetFilter, OnAllThreads, (long)program) == 0;
    }

    /// <summary>
    /// A classic BPF program over <c>seccomp_data</c>. The numbers of the x32 ABI have a high bit set, so they match no rule.
    /// </summary>
    public static Instruction[] Filter(bool isArm, uint processId)
    {
        List<Instruction> program =
            [new(Load, 4), new(JumpIfEqual, isArm ? 0xC00000B7 : 0xC000003E, IfTrue: 1), new(Return, KillProcess), new(Load, 0)];
        foreach (var call in SystemCalls.Allowed(processId))
        {
            if ((isArm ? call.Arm64 : call.X64) is not (>= 0 and var number)) continue;
            Instruction[] verdict = call.Values is not { } values ? [new(Return, Allow)] :
            [
                new(Load, (uint)(16 + (8 * call.Argument))),
                new(And, call.Mask),
                .. JumpsToAllow(values),
                new(Return, NotPermitted),
                new(Return, Allow),
            ];
            program.Add(new(JumpIfEqual, (uint)number, IfFalse: (byte)verdict.Length));
            program.AddRange(verdict);
        }

        return [.. program, new(Return, NotImplemented)];
    }

    private static Instruction[] JumpsToAllow(uint[] values)
    {
        var jumps = new Instruction[values.Length];
        for (var i = 0; i < values.Length; i++) jumps[i] = new(JumpIfEqual, values[i], IfTrue: (byte)(values.Length - i));
        return jumps;
    }

    /// <summary>A class, because lists of a struct would have to be compiled each time that a worker starts.</summary>
    internal sealed record Instruction(ushort Code, uint Operand, byte IfTrue = 0, byte IfFalse = 0)
    {
        /// <summary>The kernel's <c>sock_filter</c>, on a little-endian machine.</summary>
        public ulong Encoded => Code | ((ulong)IfTrue << 16) | ((ulong)IfFalse << 24) | ((ulong)Operand << 32);
    }
}
