namespace Jailed.Workers;

/// <summary>The workers of a pool and the calls that wait for them. Thread-safe.</summary>
internal sealed class WorkerFleet(JailWorkerPoolOptions options, WorkerLauncher launcher)
{
    /// <summary>A worker may be killed as it starts by bad luck. This many in a row are a fault.</summary>
    private const int StartAttempts = 3;

    private readonly Lock _gate = new();
    private readonly HashSet<WorkerProcess> _all = [];

    /// <summary>The workers that are past their warm-up, and how many calls that took.</summary>
    private readonly Dictionary<WorkerProcess, int> _ready = [];
    private readonly List<WorkerProcess> _idle = [];
    private readonly LinkedList<TaskCompletionSource<WorkerProcess>> _waiting = [];
    private TaskCompletionSource<JailConfinement> _confinement = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _starting;
    private bool _isDisposed;

    public int Size => options.Size;

    /// <summary>Only then does a warm-up pay.</summary>
    private bool ReusesWorkers => options is { MaxCallsPerWorker: not 1, IsForOneCall: false };

    /// <summary>So that the next call need not wait for a used worker to be replaced.</summary>
    private int Spares => options.MaxCallsPerWorker == 1 ? 1 : 0;

    private WarmUp WarmUp => LazyInitializer.EnsureInitialized(ref field, () => new(this));

    private int Busy => _ready.Count - _idle.Count;

    public IReadOnlyList<int> ProcessIds
    {
        get
        {
            lock (_gate) return [.. _ready.Keys.Select(worker => worker.ProcessId)];
        }
    }

    /// <summary>Starts the workers that are missing. One that could not start is tried again only by the next call.</summary>
    public Task<JailConfinement> Fill()
    {
        lock (_gate)
        {
            if (_isDisposed) return Task.FromException<JailConfinement>(Disposed());
            if (_confinement.Task.IsFaulted) _confinement = new(TaskCreationOptions.RunContinuationsAsynchronously);
            while (_ready.Count + _starting < options.Size + Spares) StartOne();
            return _confinement.Task;
        }
    }

    public ValueTask<WorkerProcess> LeaseAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        lock (_gate)
        {
            if (_isDisposed) throw Disposed();
            _ = Fill();
            if (TakeIdle() is { } worker) return new(worker);

            // A call that waits for a worker which is on its way is not in the queue.
            return Busy + _waiting.Count - options.Size < options.MaxQueueLength
                ? WaitAsync(
                    _waiting.AddLast(new TaskCompletionSource<WorkerProcess>(TaskCreationOptions.RunContinuationsAsynchronously)),
                    cancellation)
                : throw new JailWorkerException(
                    $"All {options.Size} workers are busy, and the queue is at its MaxQueueLength of {options.MaxQueueLength}.");
        }
    }

    public Task DisposeAsync()
    {
        lock (_gate)
        {
            _isDisposed = true;
            FailWaiting(Disposed());
            foreach (var worker in _all) worker.Kill(Disposed());
            return Task.WhenAll(_all.Select(worker => worker.Ended));
        }
    }

    private static JailWorkerException Disposed() => new("The worker pool was disposed.");

    /// <summary>A spare waits until it would not be one call too many.</summary>
    private WorkerProcess? TakeIdle()
    {
        if (Busy >= options.Size || _idle is not [.., var worker]) return null;
        _idle.RemoveAt(_idle.Count - 1);
        return worker;
    }

    private void ServeWaiting()
    {
        while (_waiting.First is { } next && TakeIdle() is { } worker)
        {
            _waiting.RemoveFirst();
            next.Value.SetResult(worker);
        }
    }

    private async ValueTask<WorkerProcess> WaitAsync(
        LinkedListNode<TaskCompletionSource<WorkerProcess>> place, CancellationToken cancellation)
    {
        using var registration = cancellation.UnsafeRegister(
            _ =>
            {
                lock (_gate)
                {
                    if (place.Value.TrySetCanceled(cancellation)) _waiting.Remove(place);
                }
            },
            null);
        return await place.Value.Task.ConfigureAwait(false);
    }

    private void StartOne()
    {
        _starting++;
        ThreadPool.UnsafeQueueUserWorkItem(static fleet => _ = fleet.StartAsync(), this, preferLocal: false);
    }

    private async Task StartAsync()
    {
        for (var attempt = 1; ; attempt++)
        {
            var worker = new WorkerProcess(launcher, OnFree, OnEnded);
            lock (_gate)
            {
                if (_isDisposed) return;
                _all.Add(worker);
            }

            var isRefused = false;
            try
            {
                var starting = worker.StartAsync();
                if (ReusesWorkers) WarmUp.Prepare();
                var confinement = await starting.ConfigureAwait(false);
                var missing = options.RequiredConfinement & ~confinement;
                isRefused = missing != JailConfinement.None;
                if (isRefused)
                {
                    throw new JailWorkerException(
                        $"RequiredConfinement is not met: this machine gives a worker {confinement}, which lacks {missing}.");
                }

                if (ReusesWorkers) await WarmUp.RunAsync(worker).ConfigureAwait(false);
                OnStarted(worker, confinement);
                return;
            }
            catch (Exception e)
            {
                var failure = e as JailWorkerException ?? new JailWorkerException($"A worker could not be started: {e.Message}", e);
                worker.Kill(failure);
                if (!isRefused && attempt < StartAttempts) continue;
                OnStartFailed(failure);
                return;
            }
        }
    }

    private void OnStarted(WorkerProcess worker, JailConfinement confinement)
    {
        lock (_gate)
        {
            _starting--;
            _ready.Add(worker, worker.CallsEnded);
            OnFree(worker);
            _confinement.TrySetResult(confinement);
        }
    }

    private void OnStartFailed(JailWorkerException failure)
    {
        lock (_gate)
        {
            if (--_starting == 0 && _ready.Count == 0) FailWaiting(failure);
        }
    }

    private void FailWaiting(JailWorkerException failure)
    {
        foreach (var waiter in _waiting) waiter.SetException(new JailWorkerException(failure.Message, failure.InnerException));
        _waiting.Clear();
        if (_confinement.TrySetException(failure)) _ = _confinement.Task.Exception;
    }

    private void OnFree(WorkerProcess worker)
    {
        lock (_gate)
        {
            if (!_ready.TryGetValue(worker, out var warmUpCalls)) return;
            if (worker.HasEnded || worker.CallsEnded - warmUpCalls >= options.MaxCallsPerWorker)
            {
                worker.Kill(new JailWorkerException("The worker was retired."));
                Replace(worker);
            }
            else
            {
                _idle.Add(worker);
                ServeWaiting();
            }
        }
    }

    private void OnEnded(WorkerProcess worker)
    {
        lock (_gate)
        {
            _all.Remove(worker);
            Replace(worker);
        }
    }

    private void Replace(WorkerProcess worker)
    {
        _idle.Remove(worker);
        if (_ready.Remove(worker) && !_isDisposed) StartOne();
        ServeWaiting();
    }
}
