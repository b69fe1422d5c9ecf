using System.IO.Pipes;

namespace Jailed.Capabilities;

/// <summary>A program on Linux that starts with default signals, and whose death by a signal is told from an exit code.</summary>
internal sealed class SpawnedProgram : IRunningProgram
{
    private const int LongestPause = 16;
    private readonly AnonymousPipeServerStream?[] _pipes = new AnonymousPipeServerStream?[3];
    private readonly int _id;

    // The id is the program's only until it is collected, so no signal may be under way then.
    private readonly Lock _idInUse = new();
    private bool _isCollected;

    public SpawnedProgram(ProgramRequest request)
    {
        try
        {
            _pipes[0] = PipeFor(StandardStreams.Input, PipeDirection.Out);
            _pipes[1] = PipeFor(StandardStreams.Output, PipeDirection.In);
            _pipes[2] = PipeFor(StandardStreams.Errors, PipeDirection.In);
            _id = LinuxSpawn.Start(request, [.. _pipes.Select(pipe => pipe?.ClientSafePipeHandle)]);
        }
        catch
        {
            Dispose();
            throw;
        }
        finally
        {
            foreach (var pipe in _pipes) pipe?.DisposeLocalCopyOfClientHandle();
        }

        AnonymousPipeServerStream? PipeFor(StandardStreams stream, PipeDirection direction) =>
            request.Ignored.HasFlag(stream) ? null : new(direction, HandleInheritability.None);
    }

    /// <summary>As process 1, .NET collects every child, and keeps the exit codes only of those that it started.</summary>
    public static bool IsSupported => OperatingSystem.IsLinux() && Environment.ProcessId != 1;

    public Stream Input => _pipes[0] ?? Stream.Null;

    public Stream Output => _pipes[1] ?? Stream.Null;

    public Stream Errors => _pipes[2] ?? Stream.Null;

    /// <summary>It polls, since the only notice of a child's end is a signal, and the host's signals are not ours to handle.</summary>
    public async Task<ProgramExit> WaitForExitAsync()
    {
        for (var pause = 1; ; pause = Math.Min(pause * 2, LongestPause))
        {
            if (TryCollect() is { } exit) return exit;
            await Task.Delay(pause).ConfigureAwait(false);
        }
    }

    public void Signal(int signal)
    {
        lock (_idInUse)
        {
            if (!_isCollected) LinuxProcesses.Signal(_id, signal);
        }
    }

    public void Kill()
    {
        lock (_idInUse)
        {
            if (!_isCollected) LinuxProcesses.KillTree(_id);
        }
    }

    public void Dispose()
    {
        foreach (var pipe in _pipes) pipe?.Dispose();
    }

    private ProgramExit? TryCollect()
    {
        lock (_idInUse)
        {
            // If this throws, something else in the host has collected it.
            _isCollected = true;
            var exit = LinuxProcesses.TryCollect(_id);
            _isCollected = exit is not null;
            return exit;
        }
    }
}
