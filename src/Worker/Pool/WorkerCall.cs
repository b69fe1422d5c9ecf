using System.Diagnostics;
using System.Globalization;
using System.Threading.Channels;
using Jailed.Engines;
using Jailed.Execution;
using Jailed.HostValues;
using Microsoft.Extensions.Logging;

namespace Jailed.Workers;

/// <summary>
/// One call's life in one worker, seen from the host. The worker's reader thread only sorts and decodes. The host's
/// own code runs in <see cref="RunAsync"/>, under the caller's ambient context, and is never interrupted.
/// </summary>
internal sealed class WorkerCall : IDisposable
{
    private const int MessageMargin = 1 << 20;

    /// <summary>How long a worker has to stop by itself, after the deadline or a cancellation.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly WorkerProcess _worker;
    private readonly ServedCall _served;
    private readonly CancellationTokenSource _callToken;
    private readonly Timer _killer;
    private readonly Channel<object> _inbox = Channel.CreateUnbounded<object>(new() { SingleReader = true, SingleWriter = true });
    private HostRequests? _requests;
    private LogReceiver? _logs;
    private long _startedAt;
    private int _unanswered;
    private bool _hasNotedLocales;
    private volatile bool _isOverdue;
    private volatile Exception? _fault;
    private Exception? _failure;
    private object? _value;
    private JailProfile? _profile;

    public WorkerCall(WorkerProcess worker, ServedCall served)
    {
        (_worker, _served, _callToken) = (worker, served, CancellationTokenSource.CreateLinkedTokenSource(served.Request.Cancellation));
        served.Begin(new(worker.Input, Serve), _callToken.Token);
        _killer = new(static self => ((WorkerCall)self!).OnOverdue(), this, WorkerProcess.Patience, Timeout.InfiniteTimeSpan);
    }

    /// <summary>False if none of the script has run, so that another worker may take the call.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>The largest that a sound worker's message can be: a value, a log line, or data for a permitted operation.</summary>
    public int MaxMessageSize
    {
        get
        {
            var content = Math.Max(Math.Max(Settings.MaxResultSize, Settings.MemoryLimit), 2L * Settings.MaxLogLength);
            return (int)Math.Min(content, Array.MaxLength - MessageMargin) + MessageMargin;
        }
    }

    private Settings Settings => _served.Settings;

    private ILogger? Logger => _served.Request.Function.Services.Logger;

    private CancellationToken Cancellation => _served.Request.Cancellation;

    private HostRequests Requests => LazyInitializer.EnsureInitialized(ref _requests, () => new(_served));

    public async Task<CallOutcome> RunAsync(MessageWriter call)
    {
        using (Cancellation.UnsafeRegister(static self => ((WorkerCall)self!)._killer.Change(Grace, Timeout.InfiniteTimeSpan), this))
        {
            _worker.Begin(this);
            _served.Conversation.Send(call);
            using var cancel = Cancellation.UnsafeRegister(
                static self => ThreadPool.UnsafeQueueUserWorkItem(SendCancel, (WorkerCall)self!, preferLocal: false), this);

            // The host's code must not run on the caller's thread, whose context it could capture.
            var hasMore = await _inbox.Reader.WaitToReadAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            for (; hasMore; hasMore = await _inbox.Reader.WaitToReadAsync().ConfigureAwait(false))
            {
                while (_inbox.Reader.TryRead(out var next)) Handle(next);
            }
        }

        var deadline = _startedAt + ThreadClock.Ticks(Settings.Timeout) + ThreadClock.Ticks(Grace);
        if (_requests is not null) await HostCleanUp.RunAsync(null, _served.TakeCleanUps(), deadline).ConfigureAwait(false);
        return Outcome();
    }

    /// <summary>On the reader thread. True when the call is over and the worker is free.</summary>
    public bool Receive(Message message)
    {
        Message.Require(HasStarted != (message.Kind == MessageKind.Started), "it sent a message out of turn");
        switch (message.Kind)
        {
            case MessageKind.Started:
                OnStarted();
                return false;
            case MessageKind.Logged:
                var line = (_logs ??= new(Settings.MaxLogLength)).Add(message);
                if (Logger is not null) _inbox.Writer.TryWrite(() => ScriptLogger.Write(Logger, Settings.FileName, line));
                return false;
            case MessageKind.LocalesAreApproximate:
                Message.Require(!_hasNotedLocales, "it said twice that its locales are approximate");
                _hasNotedLocales = true;
                _inbox.Writer.TryWrite(() => LocaleNotice.Give(Logger));
                return false;
            case MessageKind.CallbackEnded:
                Requests.Callbacks.OnEnded(message);
                return false;
            case MessageKind.Done:
                OnDone(message);
                return true;
            default:
                if (_served.Conversation.Route(message)) return false;

                // Requests from outside any callback come from the script's one thread.
                Message.Require(Interlocked.Increment(ref _unanswered) == 1, "requests came without waiting for replies");
                _inbox.Writer.TryWrite(message);
                return false;
        }
    }

    /// <summary>On the reader thread, when the worker has ended before the call.</summary>
    public void OnWorkerEnded(JailException death)
    {
        (_value, _failure) =
            (null, Cancellation.IsCancellationRequested ? new OperationCanceledException() : _isOverdue && HasStarted ? TimedOut() : death);
        Close();
        Finish();
    }

    /// <summary>Lets the caller go on.</summary>
    public void Finish()
    {
        // Asynchronously, because the host's code is registered on it.
        _callToken.CancelAsync().ContinueWith(
            (cancelled, inbox) => (cancelled.Exception, ((Channel<object>)inbox!).Writer.TryComplete()),
            _inbox,
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default);
    }

    public void Dispose()
    {
        _killer.Dispose();
        _callToken.Dispose();
    }

    private static void SendCancel(WorkerCall call) => call._served.Conversation.Send(new(MessageKind.Cancel));

    private static TimeSpan Delay(TimeSpan time, TimeSpan more) =>
        time.TotalDays < 24 ? EventQueue.Delay(time + more) : Timeout.InfiniteTimeSpan;

    private void OnStarted()
    {
        (HasStarted, _startedAt) = (true, Stopwatch.GetTimestamp());
        _killer.Change(Delay(Settings.Timeout, Grace), Timeout.InfiniteTimeSpan);
        if (Cancellation.IsCancellationRequested) _killer.Change(Grace, Timeout.InfiniteTimeSpan);
    }

    private void OnDone(Message message)
    {
        lock (_served.Turn) ReadEnd(message);
        Close();
    }

    private void ReadEnd(Message message)
    {
        (_failure, _profile) = Done.Read(message, number => _served.Handles.FindFailure(number));
        Message.Require(
            _failure is not OperationCanceledException || Cancellation.IsCancellationRequested,
            "it reported a cancellation that nobody asked for");
        if (_failure is not null || _requests?.Result is not null) return;
        _value = _served.Request.HasTypedResult
            ? Leaves.Read(message, (ValueTag)message.ReadByte())
            : new TreeReader(message, Settings.MaxResultSize, ReadHandle, isResult: true, Settings.ReadOnlyResult).Read();

        object ReadHandle(ValueTag _) => _served.Handles[message.ReadInt()].Source.Target;
    }

    private void Close()
    {
        _served.End(_fault ?? _failure);
        _served.Conversation.Close();
    }

    private void OnOverdue()
    {
        _isOverdue = true;
        _worker.Kill(during: this);
    }

    private void Handle(object next)
    {
        if (next is Action write)
        {
            Log(write);
            return;
        }

        // The token's timer is set only for a call that uses the host.
        if (_requests is null) _callToken.CancelAfter(Delay(Settings.Timeout, -Stopwatch.GetElapsedTime(_startedAt)));
        Interlocked.Decrement(ref _unanswered);
        _served.Conversation.Serve((Message)next);
    }

    private void Log(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error)
        {
            Abort(new JailScriptException("TypeError", "The host's logger failed.", "", error));
        }
    }

    /// <summary>
    /// Once the token is cancelled nothing is run or answered, so that the script is stopped by its limit and cannot catch the
    /// host's reaction to it.
    /// </summary>
    private MessageWriter? Serve(Message request)
    {
        var requests = Requests;
        try
        {
            if (_served.Token.IsCancellationRequested) return null;
            var reply = requests.Answer(request);
            return _served.Token.IsCancellationRequested ? null : reply;
        }
        catch (Exception e)
        {
            Abort(e is InvalidDataException
                ? WorkerProcess.Misbehaved(e)
                : new JailWorkerException("The host could not answer its worker.", e));
            return null;
        }
    }

    private void Abort(Exception fault)
    {
        _fault ??= fault;
        _worker.Kill(during: this);
    }

    private JailLimitException TimedOut() => new(JailErrorKind.Timeout, nameof(Settings.Timeout), string.Create(
        CultureInfo.InvariantCulture,
        $"The call took longer than its Timeout of {Settings.Timeout.TotalMilliseconds:0.###} ms, and its worker was killed."));

    /// <summary>A typed result that is one value is converted only here, which saves a round trip.</summary>
    private object? Result()
    {
        if (_requests?.Result is { } converted) return converted.Value;
        if (!_served.Request.HasTypedResult) return _value;
        return new TreeConverter(new(Settings, _served.Serializer), Settings.ReadOnlyResult).Convert(_value, _served.Request.ResultType!);
    }

    private CallOutcome Outcome()
    {
        var failure = _fault ?? (_failure is OperationCanceledException ? new OperationCanceledException(Cancellation) : _failure);
        var value = failure is null ? Result() : null;
        if (value is Mismatch mismatch)
        {
            (value, failure) = (null, new JailConversionException("result" + mismatch.Path, mismatch.Message("result"), mismatch.Cause));
        }

        var profile = _profile ?? new();
        return new(value, failure, _logs?.Lines, !_served.Request.WantsProfile ? null : profile with
        {
            WallTime = !HasStarted
                ? default
                : TimeSpan.FromTicks(Math.Max(profile.WallTime.Ticks, Stopwatch.GetElapsedTime(_startedAt).Ticks)),
            CpuTime = profile.CpuTime + _served.HostTime,
        });
    }
}
