using System.Diagnostics;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Execution;

/// <summary>
/// One call's life in this process, as a series of turns. A turn is a stretch on one thread: it starts the function or
/// runs one event, runs promise jobs until none is left, and copies the result if there is one.
/// </summary>
internal sealed class CallRunner
{
    /// <summary>With less, ordinary recursion would fail on the caller's thread and pass on another.</summary>
    private const int AmpleStack = 512 << 10;
    private static readonly long LongestRun = Stopwatch.Frequency / 1000;

    private readonly CallRequest _request;
    private readonly Call _call;
    private readonly long _startedAt;
    private long _turnEndedAt;
    private long _setupTicks;
    private long _waitTicks;
    private long _resultTicks;
    private JsValue? _returned;
    private JavaScriptException? _thrown;
    private object? _value;
    private bool _isDone;
    private bool _isInTopLevel;

    private CallRunner(in CallRequest request)
    {
        _request = request;

        // The form that counts steps may not have been needed before, and making it is not the call's time.
        if (request.WantsProfile) request.Function.Prepared.FormFor(countSteps: true);
        _startedAt = Stopwatch.GetTimestamp();
        _call = new(request.Function, _startedAt, request.Cancellation) { RemoteHost = request.Host };
    }

    private enum Step
    {
        Start,
        NextEvent,
        CallExported,
    }

    public static ValueTask<CallOutcome> RunAsync(in CallRequest request)
    {
        // A nested call stays put: moving would let a recursion through the host use up the thread pool.
        var thread = ScriptThread.Current;
        return thread.HasStack(AmpleStack) || thread.Running is not null ? RunHere(request, thread) : RunOnPool(request);
    }

    private static ValueTask<CallOutcome> RunOnPool(CallRequest request) =>
        new(Task.Run(() => RunHere(request, ScriptThread.Current).AsTask()));

    private static ValueTask<CallOutcome> RunHere(in CallRequest request, ScriptThread thread)
    {
        var runner = new CallRunner(request);
        runner.Turn(thread, isFirst: true);
        if (!runner._isDone) return runner.PumpAsync();
        return runner._call.ReleaseHost() is { IsCompleted: false } release ? runner.FinishAsync(release) : new(runner.Outcome());
    }

    private async ValueTask<CallOutcome> PumpAsync()
    {
        for (var onThreadSince = _startedAt; !_isDone; Turn(ScriptThread.Current, isFirst: false))
        {
            // Events that are always ready must not keep the thread from other work.
            var wait = _call.Events!.WaitAsync();
            if (wait is null && _turnEndedAt - onThreadSince < LongestRun) continue;
            await (wait ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            onThreadSince = Stopwatch.GetTimestamp();
        }

        return await FinishAsync(_call.ReleaseHost() ?? Task.CompletedTask).ConfigureAwait(false);
    }

    private async ValueTask<CallOutcome> FinishAsync(Task release)
    {
        await release.ConfigureAwait(false);
        return Outcome();
    }

    private void Turn(ScriptThread thread, bool isFirst)
    {
        _call.Turnstile?.EnterAlone();

        // A host method that captured the caller's context would deadlock when the caller blocks on the call.
        var context = SynchronizationContext.Current;
        if (context is not null) SynchronizationContext.SetSynchronizationContext(null);
        var outer = _call.Budget.BeginStretch(thread);
        var now = _call.Budget.StretchStart;
        if (!isFirst) _waitTicks += now - _turnEndedAt;
        try
        {
            _call.Budget.CheckTime(now);
            Advance(isFirst);
            _turnEndedAt = Stopwatch.GetTimestamp();
            _call.Budget.CheckTime(_turnEndedAt);
        }
        catch (Exception e)
        {
            if (!_call.IsStopped) _call.Fail(ThrownValues.DescribeEscaped(_call, e));
            (_isDone, _turnEndedAt) = (true, Stopwatch.GetTimestamp());
        }
        finally
        {
            if (_isDone) _call.Close();
            _call.Budget.EndStretch(thread, _turnEndedAt, outer);
            if (context is not null) SynchronizationContext.SetSynchronizationContext(context);
            _call.Turnstile?.Exit();
        }
    }

    private void Advance(bool isFirst)
    {
        Run(isFirst ? Step.Start : Step.NextEvent);
        if (_isInTopLevel && _thrown is null && ScriptPromise.Of(_returned) is { IsFulfilled: true }) Run(Step.CallExported);
        if (_thrown is not null) Fail(_thrown.Error, _thrown.Location);
        else if (ScriptPromise.Of(_returned) is not { } promise) Succeed(_returned!);
        else if (promise.IsFulfilled) Succeed(promise.Result);
        else if (promise.IsRejected) Fail(promise.Result, default);
        else if (_call.Turnstile is null && _call.Events is not { IsEmpty: false }) throw NeverSettles();
    }

    private void Run(Step step)
    {
        try
        {
            if (step == Step.Start) Start();
            else if (step == Step.NextEvent) _call.Events!.RunNext();
            else CallExported();
        }
        catch (JavaScriptException e)
        {
            _thrown = e;
        }

        RunJobs();
    }

    private void Start()
    {
        var compiled = _request.Function;
        var countsSteps = _request.WantsProfile || compiled.Settings.LimitsSteps();
        if (countsSteps) _call.Steps = new(_call, isShared: !compiled.Modules.IsEmpty);
        _call.RemoteHost?.Attach(_call);
        var form = compiled.Prepared.FormFor(countsSteps);
        var function = form.Instantiate(_call, new FreeNames(_call, _request.Globals).ValueOf);
        _isInTopLevel = form.IsModule;
        var arguments = _isInTopLevel ? [] : Arguments();
        if (_request.WantsProfile) _setupTicks = Stopwatch.GetTimestamp() - _startedAt;
        Call(function, arguments);
    }

    /// <summary>A module's function starts once its top level has ended, and the jobs that it queued have run.</summary>
    private void CallExported()
    {
        _isInTopLevel = false;
        Call(ExportedFunction.In(ScriptPromise.Of(_returned)!.Value.Result), Arguments());
    }

    private JsValue[] Arguments()
    {
        var arguments = _request.Arguments.Length == 0 ? [] : new JsValue[_request.Arguments.Length];
        for (var i = 0; i < arguments.Length; i++) arguments[i] = _call.Host.Argument(_request.Arguments[i], i);
        return arguments;
    }

    private void Call(JsValue function, JsValue[] arguments)
    {
        using var phase = JailTelemetry.StartPhase("run");
        _returned = _call.Engine.CallFromHost(function, arguments);
        if (_returned is not ObjectInstance) return;
        if (!_returned.IsPromise())
        {
            // Any object may be a thenable.
            var promise = _call.NewPromise();
            promise.Resolve(_returned);
            _returned = promise.Object;
        }

        _call.Pinned.Push(_returned);
    }

    private void RunJobs()
    {
        // Polling comes first, while the queue still shows a measurement what the next job holds.
        _call.Poll();
        while (_call.Engine.RunNextJob()) _call.Poll();
    }

    private void Succeed(JsValue result)
    {
        using var phase = JailTelemetry.StartPhase("result");
        var before = _request.WantsProfile ? Stopwatch.GetTimestamp() : 0;
        try
        {
            _value = _request.ResultType is { } type ? _call.Host.CopyResult(result, type) : _call.Host.CopyResult(result);
            _isDone = true;
        }
        catch (JavaScriptException e)
        {
            _thrown = e;
        }

        if (_request.WantsProfile) _resultTicks = Stopwatch.GetTimestamp() - before;
        if (_thrown is not null) Fail(_thrown.Error, _thrown.Location);
    }

    private void Fail(JsValue thrown, in Acornima.SourceLocation location)
    {
        _call.Poll();
        throw _call.Fail(ThrownValues.Describe(_call, thrown, location));
    }

    private Exception NeverSettles() => _call.Fail(new JailLimitException(
        JailErrorKind.Timeout,
        nameof(Settings.Timeout),
        "The function's promise can never settle: it waits for no timer and no host call."));

    private CallOutcome Outcome() =>
        new(_call.IsStopped ? null : _value, _call.Failure, _call.Logs?.Lines, _request.WantsProfile ? Profile() : null);

    private JailProfile Profile() => new()
    {
        WallTime = Stopwatch.GetElapsedTime(_startedAt),
        CpuTime = ThreadClock.Time(_call.Budget.CpuTicks),
        AllocatedBytes = _call.Budget.Memory.Allocated,
        Steps = _call.Steps?.Taken ?? 0,
        SetupTime = ThreadClock.Time(_setupTicks),
        WaitTime = ThreadClock.Time(_waitTicks),
        ResultTime = ThreadClock.Time(_resultTicks),
    };
}
