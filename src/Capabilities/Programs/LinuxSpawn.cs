using System.Runtime.InteropServices;

namespace Jailed.Capabilities;

/// <summary>Starts a program with <c>posix_spawn</c>, which resets signals in the child and leaves the host's alone.</summary>
internal static unsafe partial class LinuxSpawn
{
    private const short SetsDefaultSignals = 0x4;
    private const short SetsSignalMask = 0x8;
    private const int ReadAndWrite = 2;

    // In words of 64 bits. The structures are opaque: the largest, in glibc and in musl, takes 42.
    private const int StructureSize = 128;

    /// <summary>Gives the program's id. Its three standard streams are the handles, or the null device for a null.</summary>
    public static int Start(ProgramRequest request, IReadOnlyList<SafeHandle?> streams)
    {
        var actions = stackalloc long[StructureSize];
        var attributes = stackalloc long[StructureSize];
        Check(InitActions(actions));
        try
        {
            Connect(actions, streams);
            Check(InitAttributes(attributes));
            try
            {
                ResetSignals(attributes);
                string?[] arguments = [request.Path, .. request.Arguments, null];
                string?[] variables = [.. ProgramRequest.Variables().Select(variable => $"{variable.Name}={variable.Value}"), null];
                Check(Spawn(out var id, request.Path, actions, attributes, arguments, variables));
                return id;
            }
            finally
            {
                _ = DestroyAttributes(attributes);
            }
        }
        finally
        {
            _ = DestroyActions(actions);
        }
    }

    private static void Connect(long* actions, IReadOnlyList<SafeHandle?> streams)
    {
        for (var target = 0; target < streams.Count; target++)
        {
            Check(streams[target] is { } handle
                ? AddCopy(actions, (int)handle.DangerousGetHandle(), target)
                : AddOpen(actions, target, "/dev/null", ReadAndWrite, 0));
        }

        try
        {
            Check(AddCloseFrom(actions, streams.Count));
        }
        catch (EntryPointNotFoundException)
        {
            // It came with glibc 2.34. All that .NET itself opens is closed on exec without it.
        }
    }

    private static void ResetSignals(long* attributes)
    {
        // sigfillset would leave out the C library's own signals, which the child would then ignore.
        Span<long> signals = stackalloc long[StructureSize];
        signals.Fill(-1);
        Check(SetDefaultSignals(attributes, signals));
        signals.Clear();
        Check(SetSignalMask(attributes, signals));
        Check(SetFlags(attributes, SetsDefaultSignals | SetsSignalMask));
    }

    private static void Check(int error)
    {
        if (error != 0) throw SystemError.FromNumber(error);
    }

    [LibraryImport("libc", EntryPoint = "posix_spawn", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Spawn(out int id, string path, long* actions, long* attributes, string?[] arguments, string?[] variables);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_init")]
    private static partial int InitActions(long* actions);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_destroy")]
    private static partial int DestroyActions(long* actions);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_adddup2")]
    private static partial int AddCopy(long* actions, int source, int target);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_addopen", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int AddOpen(long* actions, int target, string path, int flags, int mode);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_addclosefrom_np")]
    private static partial int AddCloseFrom(long* actions, int lowest);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_init")]
    private static partial int InitAttributes(long* attributes);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_destroy")]
    private static partial int DestroyAttributes(long* attributes);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_setsigdefault")]
    private static partial int SetDefaultSignals(long* attributes, ReadOnlySpan<long> signals);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_setsigmask")]
    private static partial int SetSignalMask(long* attributes, ReadOnlySpan<long> signals);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_setflags")]
    private static partial int SetFlags(long* attributes, short flags);
}
