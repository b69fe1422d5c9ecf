using Jailed.Engines;
using Jailed.Execution;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>
/// One call's values in the host, while a worker runs its script. Requests, callbacks and the ends of tasks come on any
/// thread, and take turns as they do in process: each holds <see cref="Turn"/>, except while the host's own code runs.
/// </summary>
internal sealed class ServedCall(CallRequest request) : HostCall(request.Function.Settings, request.Function.Serializer)
{
    /// <summary>A method's time must not hold that of the methods which its callbacks call.</summary>
    [ThreadStatic]
    private static long _timedOnThread;

    private CancellationToken _token;
    private List<Func<ValueTask>>? _cleanUps;
    private long _hostTicks;
    private long _reportedTicks;

    public Lock Turn { get; } = new();

    public CallRequest Request => request;

    public Handles Handles => field ??= new(this);

    public Conversation Conversation { get; private set; } = null!;

    /// <summary>Cancelled at the deadline, by the caller, and when the call ends.</summary>
    public override CancellationToken Token => _token;

    public int Writes { get; set; }

    /// <summary>Content from an earlier generation is out of date.</summary>
    public int Generation => Changes + Writes;

    /// <summary>The CPU time of the host's code, which is the call's as it is in process.</summary>
    public TimeSpan HostTime => ThreadClock.Time(_hostTicks);

    public bool HasEnded { get; private set; }

    public Exception? Failure { get; private set; }

    /// <summary>False for what stops the call or the request, and for a broken protocol.</summary>
    public static bool IsFailure(Exception error) =>
        error is not (JailLimitException or OperationCanceledException or InsufficientExecutionStackException or InvalidDataException);

    /// <summary>What a use of the boundary gave, or a <see cref="Thrown"/>.</summary>
    public static object? Try(Func<object?> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (IsFailure(error))
        {
            return new Thrown(HostCodeException.Unwrap(error));
        }
    }

    /// <summary>A call that never began in one worker begins again in another.</summary>
    public void Begin(Conversation conversation, CancellationToken token) =>
        (Conversation, _token, Failure, HasEnded) = (conversation, token, null, false);

    public void End(Exception? failure) => (Failure, HasEnded) = (failure, true);

    public T OnTheClock<T>(Func<T> work) => Timed(work, counts: true);

    /// <summary>Starts an answer, with the time that the worker has not yet been told of.</summary>
    public MessageWriter NewAnswer(AnswerStatus status, Origin origin = default, JailLimitException? limit = null)
    {
        var time = ThreadClock.Time(_hostTicks - _reportedTicks);
        _reportedTicks = _hostTicks;
        return new Answer(time, status, origin, limit).Write();
    }

    /// <summary>In a turn: runs <paramref name="answer"/>, and answers for it if it is stopped.</summary>
    public MessageWriter AnswerInTurn(Func<MessageWriter> answer)
    {
        using var turn = Turn.EnterScope();
        try
        {
            EnsureStack();
            return answer();
        }
        catch (Exception e) when (e is JailLimitException or InsufficientExecutionStackException or OperationCanceledException)
        {
            var status = e is OperationCanceledException ? AnswerStatus.Abandoned : AnswerStatus.OutOfStack;
            return e is JailLimitException limit ? NewAnswer(AnswerStatus.OverLimit, default, limit) : NewAnswer(status);
        }
    }

    public List<Func<ValueTask>> TakeCleanUps()
    {
        lock (Turn) return [.. _cleanUps ?? []];
    }

    public override void Poll() => _token.ThrowIfCancellationRequested();

    public override void Reserve(double bytes) => Handles.RequireRoom((long)bytes);

    public override T Prepare<T>(Func<T> work) => Timed(work, counts: false);

    public override void AtEnd(Func<ValueTask> cleanUp)
    {
        lock (Turn) (_cleanUps ??= []).Add(cleanUp);
    }

    protected override int EnterHost()
    {
        Turn.Exit();
        return 0;
    }

    protected override void LeaveHost(int ticket) => Turn.Enter();

    private T Timed<T>(Func<T> work, bool counts)
    {
        var (timedBefore, before) = (_timedOnThread, ThreadReading.Take());
        try
        {
            return work();
        }
        finally
        {
            var slice = ThreadReading.Take().Since(before);
            var used = Math.Max(0, slice.Used - slice.Collecting - (_timedOnThread - timedBefore));
            _timedOnThread += used;
            _hostTicks += counts ? used : 0;
        }
    }
}
