namespace Jailed.Capabilities;

/// <summary>A started program. Disposing it closes its pipes, and an ignored stream is <see cref="Stream.Null"/>. Thread-safe.</summary>
internal interface IRunningProgram : IDisposable
{
    Stream Input { get; }

    Stream Output { get; }

    Stream Errors { get; }

    /// <summary>Call it once. It blocks no thread, and leaves no zombie.</summary>
    Task<ProgramExit> WaitForExitAsync();

    /// <summary>Kills the program's descendants and sends it the signal, unless it has ended.</summary>
    void Signal(int signal);

    /// <summary>Kills the program and its descendants, unless it has ended.</summary>
    void Kill();
}

/// <summary>Either an exit code or the signal that ended the program.</summary>
internal readonly record struct ProgramExit(int? Status, int? Signal);
