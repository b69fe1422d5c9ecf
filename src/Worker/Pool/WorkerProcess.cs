using System.ComponentModel;
using System.Diagnostics;

namespace Jailed.Workers;

/// <summary>
/// One child process and the thread that reads its pipe. That thread also starts it, because Linux kills the worker
/// when the thread that started it ends, as it does with the host.
/// </summary>
/// <param name="launcher">Gives the command.</param>
/// <param name="onFree">Told when a call has ended, or the worker was leased for nothing.</param>
/// <param name="onEnded">Told once, when the process is gone or could not start.</param>
internal sealed class WorkerProcess(WorkerLauncher launcher, Action<WorkerProcess> onFree, Action<WorkerProcess> onEnded)
{
    /// <summary>How long a worker may take to start, to compile a function or to accept a call, on however busy a machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private const int MaxIdleMessageSize = 4096;
    private const int MaxErrorLength = 1000;

    private readonly Lock _gate = new();
    private readonly TaskCompletionSource<JailConfinement> _hello = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _end = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Process? _process;
    private DirectoryInfo? _folder;
    private volatile WorkerCall? _call;
    private volatile TaskCompletionSource<JailException?>? _defining;
    private volatile JailException? _death;
    private JailException? _killedFor;

    public Stream Input { get; private set; } = Stream.Null;

    public int ProcessId { get; private set; }

    public CachedFunctions Functions { get; } = new();

    public int CallsEnded { get; private set; }

    /// <summary>True from the moment that it is killed or found dead.</summary>
    public bool HasEnded => _death is not null || Volatile.Read(ref _killedFor) is not null;

    public Task Ended => _end.Task;

    public static JailWorkerException Misbehaved(Exception fault) =>
        new($"The worker broke the protocol and was killed: {fault.Message}.", fault);

    /// <exception cref="JailException">It could not start.</exception>
    public async Task<JailConfinement> StartAsync()
    {
        new Thread(Live, 1 << 21) { IsBackground = true, Name = "JailedFunction worker pipe" }.UnsafeStart();
        using var overdue = KillIfOverdue("start");
        return await _hello.Task.ConfigureAwait(false);
    }

    /// <summary>Gives why the function could not be defined, or null.</summary>
    public async Task<JailException?> DefineAsync(MessageWriter definition)
    {
        var defining = new TaskCompletionSource<JailException?>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_gate)
        {
            if (_death is not null) return _death;
            _defining = defining;
        }

        using var overdue = KillIfOverdue("compile a function");
        new Conversation(Input, static _ => null).Send(definition);
        return await defining.Task.ConfigureAwait(false);
    }

    /// <summary>From now on the worker's messages go to this call, and so does the news of its death.</summary>
    public void Begin(WorkerCall call)
    {
        lock (_gate)
        {
            _call = call;
            if (_death is null) return;
        }

        call.OnWorkerEnded(_death);
    }

    public void Release() => onFree(this);

    /// <summary>Does nothing if the worker has moved on from that call.</summary>
    public void Kill(WorkerCall during)
    {
        lock (_gate)
        {
            if (_call == during) Kill(new JailWorkerException("The worker did not respond, and was killed."));
        }
    }

    /// <summary>The reason is what a call in it fails with.</summary>
    public void Kill(JailException reason)
    {
        lock (_gate)
        {
            _killedFor ??= reason;
            KillProcess();
        }
    }

    private Timer KillIfOverdue(string work) =>
        new(
            _ => Kill(new JailWorkerException($"The worker took more than {Patience.TotalSeconds} seconds to {work}, and was killed.")),
            null,
            Patience,
            Timeout.InfiniteTimeSpan);

    private void KillProcess()
    {
        try
        {
            _process?.Kill();
        }
        catch (Exception e) when (e is InvalidOperationException or Win32Exception)
        {
            // It has ended already.
        }
    }

    private void Live()
    {
        JailException death;
        try
        {
            using var process = Process.Start(launcher.Prepare(out _folder))!;
            death = Follow(process);
        }
        catch (Exception e) when (e is Win32Exception or IOException or UnauthorizedAccessException
            or InvalidOperationException or PlatformNotSupportedException)
        {
            death = new JailWorkerException($"A worker could not be started: {e.Message}", e);
        }

        RemoveFolder();
        WorkerCall? call;
        lock (_gate) (_death, _process, call) = (death, null, _call);
        onEnded(this);
        _hello.TrySetException(death);
        _defining?.TrySetResult(death);
        call?.OnWorkerEnded(death);
        _end.SetResult();
    }

    private JailException Follow(Process process)
    {
        lock (_gate)
        {
            (_process, Input, ProcessId) = (process, process.StandardInput.BaseStream, process.Id);
            if (_killedFor is not null) KillProcess();
        }

        var lastWords = LastWordsAsync(process.StandardError);
        using var output = new BufferedStream(process.StandardOutput.BaseStream, 1 << 16);
        try
        {
            Func<int> maxSize = () => _call?.MaxMessageSize ?? MaxIdleMessageSize;
            while (Message.Receive(output, maxSize) is { } message) Receive(message);
        }
        catch (Exception e)
        {
            // Nothing that a worker sends may end the host.
            Kill(Misbehaved(e));
        }

        // One that has closed its pipe is of no more use, whether or not it means to exit.
        if (!process.WaitForExit(TimeSpan.FromSeconds(1))) Kill(new JailWorkerException("The worker closed its pipe, and was killed."));
        process.WaitForExit();
        using var input = Input;
        return Volatile.Read(ref _killedFor) ?? DeathOf(process.ExitCode, lastWords.Wait(TimeSpan.FromSeconds(1)) ? lastWords.Result : "");
    }

    /// <summary>
    /// The start of what it writes as errors. The pipe is then closed, so that a long stack trace cannot block a dying worker.
    /// </summary>
    private static async Task<string> LastWordsAsync(StreamReader errors)
    {
        using (errors)
        {
            var text = new char[MaxErrorLength];
            var length = await errors.ReadBlockAsync(text).ConfigureAwait(false);
            return CodeFrame.Printable(new string(text, 0, length).Trim().ReplaceLineEndings(" "));
        }
    }

    private JailException DeathOf(int exitCode, string said)
    {
        return exitCode == (int)WorkerExit.OutOfMemory || said.StartsWith("Out of memory", StringComparison.Ordinal)
            ? new JailLimitException(
                JailErrorKind.Memory, nameof(Settings.MemoryLimit), "The worker ran out of the heap that the call's MemoryLimit allows it.")
            : new JailWorkerException(
                $"The worker ended {(_hello.Task.IsCompleted ? "unexpectedly" : "while starting")}, "
                + $"with exit code {exitCode}.{(said.Length > 0 ? " It said: " + said : "")}");
    }

    private void Receive(Message message)
    {
        if (!_hello.Task.IsCompleted)
        {
            var hello = message.Kind == MessageKind.Hello ? Hello.Read(message) : null;
            Message.Require(hello is { Version: Message.ProtocolVersion }, "it is another version of the library");
            RemoveFolder();
            _hello.SetResult((JailConfinement)hello.Confinement & JailConfinement.Full);
        }
        else if (_call is { } call)
        {
            if (!call.Receive(message)) return;
            lock (_gate) _call = null;
            CallsEnded++;
            onFree(this);
            call.Finish();
        }
        else
        {
            Message.Require(
                message.Kind == MessageKind.Defined && _defining is { Task.IsCompleted: false }, "it sent a message out of turn");
            _defining.SetResult(Defined.Read(message).Problem is { } problem
                ? new JailWorkerException($"The worker could not compile the function: {problem}")
                : null);
        }
    }

    private void RemoveFolder()
    {
        try
        {
            _folder?.Delete(recursive: true);
            _folder = null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Two small files stay in the temporary folder.
        }
    }
}
