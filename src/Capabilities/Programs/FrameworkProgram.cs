using System.Diagnostics;

namespace Jailed.Capabilities;

/// <summary>
/// A program started by <see cref="Process"/>, where <see cref="SpawnedProgram"/> cannot be used. On Unix, death by
/// a signal from elsewhere looks like an exit code.
/// </summary>
internal sealed class FrameworkProgram : IRunningProgram
{
    private const int SignalExitBase = 128;
    private readonly Process _process;
    private readonly Stream[] _pipes;
    private volatile int _lastSignal;

    public FrameworkProgram(ProgramRequest request)
    {
        var command = SignalResetter.Around(request);
        var start = new ProcessStartInfo(command.Path, command.Arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        start.Environment.Clear();
        foreach (var (name, value) in ProgramRequest.Variables()) start.Environment[name] = value;
        _process = Process.Start(start)!;
        _pipes = [_process.StandardInput.BaseStream, _process.StandardOutput.BaseStream, _process.StandardError.BaseStream];
        Output = request.Ignored.HasFlag(StandardStreams.Output) ? Discarded(_pipes[1]) : _pipes[1];
        Errors = request.Ignored.HasFlag(StandardStreams.Errors) ? Discarded(_pipes[2]) : _pipes[2];
    }

    public Stream Input => _pipes[0];

    public Stream Output { get; }

    public Stream Errors { get; }

    public async Task<ProgramExit> WaitForExitAsync()
    {
        await _process.WaitForExitAsync().ConfigureAwait(false);
        var (status, signal) = (_process.ExitCode, _lastSignal);
        var diedOfIt = signal != 0 && (!OperatingSystem.IsLinux() || status == SignalExitBase + signal);
        return diedOfIt ? new(null, signal) : new(status, null);
    }

    public void Signal(int signal)
    {
        if (_process.HasExited) return;
        _lastSignal = signal;
        if (OperatingSystem.IsLinux()) LinuxProcesses.Signal(_process.Id, signal);
        else ProgramRun.KillTree(_process);
    }

    public void Kill()
    {
        if (_process.HasExited) return;
        _lastSignal = Signals.Kill;
        ProgramRun.KillTree(_process);
    }

    public void Dispose()
    {
        // Once they are used as streams, disposing the process no longer closes them.
        foreach (var pipe in _pipes) pipe.Dispose();
        _process.Dispose();
    }

    private static Stream Discarded(Stream pipe)
    {
        _ = DrainAsync();
        return Stream.Null;

        // Closing the pipe ends the copy with an error.
        async Task DrainAsync() => await pipe.CopyToAsync(Stream.Null).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
