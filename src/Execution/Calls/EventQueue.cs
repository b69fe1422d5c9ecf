using System.Diagnostics;
using Jailed.Engines;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Execution;

/// <summary>What a call waits for: host tasks, timers, its deadline and cancellation. No thread is blocked meanwhile.</summary>
internal sealed class EventQueue(Call call, CancellationToken cancellation) : IDisposable
{
    private const double LongestDelay = int.MaxValue;
    private readonly Lock _gate = new();
    private readonly HashSet<HostTask> _pending = [];
    private readonly Queue<HostTask> _finished = new();
    private TimerQueue? _timers;
    private TaskCompletionSource? _waiter;
    private Timer? _deadlineTimer;
    private CancellationTokenRegistration _registration;
    private bool _isWoken;

    public TimerQueue Timers => _timers ??= new(call, Wake);

    public bool IsEmpty => _pending.Count == 0 && _timers is not { Count: > 0 };

    public static TimeSpan DelayUntil(long timestamp) => Delay(ThreadClock.Time(timestamp - Stopwatch.GetTimestamp()));

    /// <summary>Timers count in coarse ticks of up to 16 ms, so one that must not fire before a timestamp waits a tick longer.</summary>
    public static TimeSpan DelayPast(long timestamp) => DelayUntil(timestamp + Stopwatch.Frequency / 60);

    /// <summary>Rounds up to what a timer takes.</summary>
    public static TimeSpan Delay(TimeSpan time) =>
        TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling(time.TotalMilliseconds), 0, LongestDelay));

    public JsValue PromiseFor(Task task, Func<JsValue> settle)
    {
        var promise = call.NewPromise();
        if (task.IsCompleted)
        {
            Settle(promise, settle);
            return promise.Object;
        }

        var hostTask = new HostTask(this, task, promise, settle);
        _pending.Add(hostTask);
        task.ConfigureAwait(false).GetAwaiter().UnsafeOnCompleted(hostTask.Finish);
        return _pending.Count <= call.Settings.MaxPendingHostCalls ? promise.Object : throw call.StopAtLimit(
            JailErrorKind.Memory,
            nameof(Settings.MaxPendingHostCalls),
            $"The script waits for more host calls at once than its MaxPendingHostCalls of {call.Settings.MaxPendingHostCalls}.");
    }

    /// <summary>Runs one finished host task or due timer, if there is one.</summary>
    public void RunNext()
    {
        // Timers first: a stream of host tasks must not starve a timer that races them.
        if (_timers?.RunDue() == true) return;
        HostTask? next;
        lock (_gate) _finished.TryDequeue(out next);
        if (next is null) return;
        _pending.Remove(next);
        Settle(next.Promise, next.Settle!);
    }

    /// <summary>Ends when something may have happened. Null if something has.</summary>
    public Task? WaitAsync()
    {
        if (_timers?.Arm() == true) return null;
        TaskCompletionSource waiter;
        lock (_gate)
        {
            if (_isWoken || _finished.Count > 0)
            {
                _isWoken = false;
                return null;
            }

            _waiter = waiter = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }

        if (_deadlineTimer is null)
        {
            _deadlineTimer = new(static self => ((EventQueue)self!).OnDeadline(), this, Timeout.Infinite, Timeout.Infinite);
            _deadlineTimer.Change(DelayUntil(call.Budget.Deadline), Timeout.InfiniteTimeSpan);
            _registration = cancellation.UnsafeRegister(static self => ((EventQueue)self!).Wake(), this);
        }

        return waiter.Task;
    }

    public void Wake()
    {
        TaskCompletionSource? waiter;
        lock (_gate) (waiter, _waiter, _isWoken) = (_waiter, null, _waiter is null);
        waiter?.SetResult();
    }

    public void ShowRoots(HeapWalker walker)
    {
        foreach (var task in _pending) walker.Add(task.Promise.Object);
        _timers?.ShowRoots(walker);
    }

    public void Dispose()
    {
        _registration.Unregister();
        lock (_gate)
        {
            _deadlineTimer?.Dispose();
            _deadlineTimer = null;
        }

        _timers?.Dispose();
        foreach (var task in _pending) task.Abandon();
    }

    private void Settle(ScriptPromise promise, Func<JsValue> settle)
    {
        // Settling may measure memory, and only the promise leads to the function that awaits it.
        using var pin = new Pin(call, promise.Object);
        try
        {
            promise.Resolve(settle());
        }
        catch (JavaScriptException e)
        {
            promise.Reject(e.Error);
        }
    }

    /// <summary>Timers run on a coarser clock than the deadline, and cannot wait for months.</summary>
    private void OnDeadline()
    {
        if (Stopwatch.GetTimestamp() >= call.Budget.Deadline) Wake();
        else lock (_gate) _deadlineTimer?.Change(DelayUntil(call.Budget.Deadline), Timeout.InfiniteTimeSpan);
    }

    private sealed class HostTask(EventQueue queue, Task task, ScriptPromise promise, Func<JsValue> settle)
    {
        private volatile EventQueue? _queue = queue;

        public ScriptPromise Promise { get; private set; } = promise;

        public Func<JsValue>? Settle { get; private set; } = settle;

        /// <summary>A task that outlives its call must not keep the engine alive.</summary>
        public void Abandon() => (_queue, Promise, Settle) = (null, default, null);

        public void Finish()
        {
            // Reading the exception keeps it from being reported as unobserved.
            _ = task.Exception;
            if (_queue is not { } owner) return;
            TaskCompletionSource? waiter;
            lock (owner._gate)
            {
                owner._finished.Enqueue(this);
                (waiter, owner._waiter) = (owner._waiter, null);
            }

            waiter?.SetResult();
        }
    }
}
