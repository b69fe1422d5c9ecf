using System.Diagnostics;
using Jailed.Engines;
using Jailed.Globals;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Execution;

/// <summary>The state of one call: its engine, its budget, what it waits for and why it stopped. <see cref="CallRunner"/> drives it.</summary>
internal sealed class Call : Sandbox
{
    private readonly CancellationToken _cancellation;
    private CancellationTokenSource? _callToken;
    private List<Func<ValueTask>>? _cleanUps;
    private ObjectInstance? _stopValue;
    private volatile bool _hasEnded;

    public Call(CompiledFunction function, long now, CancellationToken cancellation) : base(function.Options)
    {
        _cancellation = cancellation;
        Engine = new(function.EngineOptions);
        Realm.HostDefined = this;
        Budget = (Budget)Engine._constraints[0];
        Budget.Start(this, now, cancellation);
        Function = function;
        Host = new(this);
        if (Options.BuiltIns != JailBuiltIns.Default) BuiltIns.Restrict();
    }

    public CompiledFunction Function { get; }

    public Budget Budget { get; }

    public HostBridge Host { get; }

    /// <summary>Set when the call counts its steps.</summary>
    public StepCounter? Steps { get; set; }

    public IRemoteHost? RemoteHost { get; init; }

    public LogBuffer? Logs { get; private set; }

    /// <summary>Null until the script first has something to wait for.</summary>
    public EventQueue? Events { get; private set; }

    /// <summary>Null until the host gets a callback.</summary>
    public Turnstile? Turnstile { get; private set; }

    /// <summary>A <see cref="JailException"/> or an <see cref="OperationCanceledException"/>. The first one stands.</summary>
    public Exception? Failure { get; private set; }

    public bool IsStopped => Failure is not null;

    public override long Deadline => Budget.Deadline;

    public override long EarliestOverrun => Budget.EarliestOverrun;

    public override int LogRoom => Logs?.Room ?? Options.MaxLogLength;

    public override CancellationToken CallToken
    {
        get
        {
            if (_hasEnded) return new(canceled: true);
            if (_callToken is not null) return _callToken.Token;
            _callToken = CancellationTokenSource.CreateLinkedTokenSource(_cancellation);
            _callToken.CancelAfter(EventQueue.DelayPast(Deadline));
            return _callToken.Token;
        }
    }

    private EventQueue RequiredEvents => Events ??= new(this, _cancellation);

    public override void Poll() => Budget.Poll();

    public override void CheckLimits() => Budget.Check();

    public override void Charge(double bytes)
    {
        Budget.Poll();
        if (bytes >= 1024) Budget.Memory.Charge(bytes);
    }

    public override void EnsureStack(int bytes)
    {
        if (!ScriptThread.Current.HasStack(bytes)) throw RangeError("Maximum call stack size exceeded");
    }

    public override void Lend(string text) => Budget.Memory.Lend(text);

    public override void Track(object value, long bytes) => Budget.Memory.Track(value, bytes);

    public override T OffTheClock<T>(Func<T> work) => Budget.OffTheClock(work);

    public override T Excusing<T>(TimeSpan allowance, Func<T> work) => Budget.Excusing(ThreadClock.Ticks(allowance), work);

    public override T Loading<T>(TimeSpan allowance, Func<T> load) => Budget.Loading(ThreadClock.Ticks(allowance), load);

    public override Exception Stop(JailException error)
    {
        if (!IsStopped && error.Line is null) (error.Line, error.Column) = StackTraces.CurrentPosition(this);
        return Fail(error);
    }

    /// <summary>Stops the call with a failure that needs no position added.</summary>
    public Exception Fail(Exception failure)
    {
        Failure ??= failure;
        return Unwind();
    }

    public override Exception StopAtLimit(JailErrorKind kind, string option, string message)
    {
        if (IsStopped) return Unwind();
        var (line, column) = StackTraces.CurrentPosition(this);
        return Stop(new JailLimitException(kind, option, line is null ? message : $"{message} It was at line {line}, column {column}."));
    }

    /// <summary>
    /// What to throw after a stop. Jint passes any other exception up through nested catch blocks, which can overflow
    /// the stack, so it is an ordinary throw of a value that has nothing to run when Jint reads it.
    /// </summary>
    public Exception Unwind()
    {
        Budget.Nudge();
        if (_stopValue is null)
        {
            _stopValue = ObjectInstance.OrdinaryObjectCreate(Engine, null);
            foreach (var key in (ReadOnlySpan<string>)["message", "stack"]) _stopValue.FastSetDataProperty(key, "The call was stopped.");
        }

        return new JavaScriptException(_stopValue);
    }

    public override JailScriptException Describe(JsValue thrown) => ThrownValues.Describe(this, thrown, default);

    public override int EnterHost()
    {
        if (IsStopped) throw Unwind();
        return Budget.Memory.EnterHost() ? Turnstile?.Release() ?? 1 : 0;
    }

    public override void LeaveHost(int ticket)
    {
        if (ticket == 0) return;
        Turnstile?.Reclaim(ticket);
        Budget.Memory.LeaveHost();
    }

    public override void ExpectCallbacks()
    {
        Turnstile ??= new(isTaken: !Budget.Memory.IsInHost);
        _ = RequiredEvents;
    }

    public override T RunCallback<T>(Func<T> script)
    {
        var thread = ScriptThread.Current;
        Turnstile!.Enter();
        try
        {
            if (_hasEnded) throw new InvalidOperationException("The script's callback was called after its call had ended.");
            return thread.Running == Budget ? ResumeStretch(script) : InNewStretch(thread, script);
        }
        catch (JintException) when (IsStopped)
        {
            throw Failure!;
        }
        finally
        {
            Turnstile.Exit();
        }
    }

    public override JsValue PromiseFor(Task task, Func<JsValue> settle) => RequiredEvents.PromiseFor(task, settle);

    public override int SetTimer(double milliseconds, Action callback) => RequiredEvents.Timers.Add(milliseconds, callback);

    public override void ClearTimer(int id) => Events?.Timers.Remove(id);

    public override void Log(JailLogLevel level, string text)
    {
        if (IsStopped) throw Unwind();
        (Logs ??= new(this)).Add(level, text);
    }

    public override void OnEnd(Func<ValueTask> cleanUp) => (_cleanUps ??= []).Add(cleanUp);

    /// <summary>Shows a walk everything through which the script holds memory.</summary>
    public void ShowRoots(HeapWalker walker, bool collectsAll)
    {
        Host.ReleaseViews(collectsAll);
        walker.Add(Engine);
        walker.Add(Pinned);
        walker.Add(BuiltIns);
        walker.Add(Host);
        Events?.ShowRoots(walker);
    }

    /// <summary>Shuts out callbacks and drops timers and host tasks. Call it in the script's last turn.</summary>
    public void Close()
    {
        _hasEnded = true;
        Events?.Dispose();
    }

    /// <summary>Tells host code that the call is over. Null when there is nothing to wait for.</summary>
    public Task? ReleaseHost() => _callToken is null && _cleanUps is null ? null : HostCleanUp.RunAsync(_callToken, _cleanUps, Deadline);

    private T ResumeStretch<T>(Func<T> script)
    {
        var wasInHost = Budget.Memory.LeaveHost();
        try
        {
            Poll();
            return script();
        }
        finally
        {
            if (wasInHost) Budget.Memory.EnterHost();
        }
    }

    private T InNewStretch<T>(ScriptThread thread, Func<T> script)
    {
        var outer = Budget.BeginStretch(thread);
        try
        {
            Budget.Check();
            return script();
        }
        finally
        {
            Budget.EndStretch(thread, Stopwatch.GetTimestamp(), outer);

            // The callback may have queued jobs, settled the result or been stopped.
            Events!.Wake();
        }
    }
}
