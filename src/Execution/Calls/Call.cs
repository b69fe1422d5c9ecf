using System.Diagnostics;
using Jailed.Capabilities;
using Jailed.Engines;
using Jailed.Globals;
using Jint;
using Jint.Native;

namespace Jailed.Execution;

/// <summary>
/// The state of one call: its engine, its budget, what it waits for and why it stopped. <see cref="CallRunner"/> drives it.
/// </summary>
internal sealed class Call : Sandbox
{
    private readonly CancellationToken _cancellation;
    private BuiltInScope? _builtIns;
    private PlatformLoader? _platform;
    private CancellationTokenSource? _callToken;
    private List<Func<ValueTask>>? _cleanUps;
    private bool _hasNotedLocales;
    private volatile bool _hasEnded;

    public Call(CompiledFunction function, long now, CancellationToken cancellation)
        : base(function.Settings, function.EngineOptions, now, cancellation)
    {
        (Function, Host, _cancellation) = (function, new(this, function.Serializer), cancellation);
        if (!Settings.BuiltIns.IsEmpty) BuiltIns.Restrict();
    }

    public CompiledFunction Function { get; }

    public HostBridge Host { get; }

    public IRemoteHost? RemoteHost { get; init; }

    public LogBuffer? Logs { get; private set; }

    /// <summary>Null until the script first has something to wait for.</summary>
    public EventQueue? Events { get; private set; }

    /// <summary>Null until the host gets a callback.</summary>
    public Turnstile? Turnstile { get; private set; }

    public override bool MayCountGarbage => Host.MayCountDroppedCallbacks;

    public override int LogRoom => Logs?.Room ?? Settings.MaxLogLength;

    public override CancellationToken CallToken
    {
        get
        {
            if (_hasEnded) return new(canceled: true);
            if (_callToken is not null) return _callToken.Token;
            _callToken = CancellationTokenSource.CreateLinkedTokenSource(_cancellation);
            _callToken.CancelAfter(EventQueue.DelayPast(Budget.Deadline));
            return _callToken.Token;
        }
    }

    public PlatformLoader Platform => _platform ??= new(this, ConnectCapabilities);

    public override JsValue GlobalObject => BuiltIns.GlobalObject;

    private BuiltInScope BuiltIns => _builtIns ??= new(this);

    private EventQueue RequiredEvents => Events ??= new(this, _cancellation);

    public ICapabilities ConnectCapabilities() =>
        RemoteHost ?? (ICapabilities)new HostCapabilities(Function.Services.Permissions, Settings.MemoryLimit);

    public override JsValue? BuiltIn(string name) => BuiltIns.Find(name);

    public override JsValue WholeBuiltIn(string name) => BuiltIns.Whole(name);

    public override JsValue PlatformScript(string name) => Platform.Load(name);

    public override JsValue? GuardConstructor(string name) => BuiltIns.GuardConstructor(name);

    public override void GuardSymbolMembers() => BuiltIns.GuardSymbolMembers();

    public override JailScriptException Describe(JsValue thrown) => ThrownValues.Describe(this, thrown, default, endsCall: false);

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

    public override int SetTimer(double milliseconds, Action callback, bool repeats = false) =>
        RequiredEvents.Timers.Add(milliseconds, callback, repeats);

    public override void ClearTimer(int id) => Events?.Timers.Remove(id);

    public override void Log(JailLogLevel level, string text)
    {
        if (IsStopped) throw Unwind();
        (Logs ??= new(this)).Add(level, text);
    }

    public override void NoteApproximateLocales()
    {
        if (_hasNotedLocales) return;
        _hasNotedLocales = true;
        var ticket = EnterHost();
        try
        {
            if (RemoteHost is { } host) host.NoteApproximateLocales();
            else LocaleNotice.Give(Function.Services.Logger);
        }
        finally
        {
            LeaveHost(ticket);
        }
    }

    public override void OnEnd(Func<ValueTask> cleanUp) => (_cleanUps ??= []).Add(cleanUp);

    public override void ShowRoots(HeapWalker walker, bool collectsAll)
    {
        Host.ReleaseViews(collectsAll);
        walker.Add(Engine);
        walker.Add(Pinned);
        walker.Add(BuiltIns);
        walker.Add(Guarding);
        walker.Add(_platform);
        Host.ShowRoots(walker);
        Events?.ShowRoots(walker);
    }

    /// <summary>Shuts out callbacks and drops timers and host tasks. Call it in the script's last turn.</summary>
    public void Close()
    {
        _hasEnded = true;
        Events?.Dispose();
    }

    /// <summary>Tells host code that the call is over. Null when there is nothing to wait for.</summary>
    public Task? ReleaseHost() =>
        _callToken is null && _cleanUps is null ? null : HostCleanUp.RunAsync(_callToken, _cleanUps, Budget.Deadline);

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
