using Jailed.Capabilities;
using Jailed.Globals;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>What a worker has started in the host and is told of later: tasks, steps of streams and permitted operations.</summary>
internal sealed class HostTasks(CallScope scope)
{
    /// <summary>The worker stops a script that passes a limit, but only after the request that passed it.</summary>
    private const int PendingSlack = 64;

    /// <summary>A killed program needs a moment to end, and the host may exit right after the call.</summary>
    private static readonly TimeSpan OperationGrace = TimeSpan.FromMilliseconds(250);

    private readonly Dictionary<int, AsyncCursor> _passes = [];
    private readonly HashSet<Task> _operations = [];
    private HostCapabilities? _capabilities;
    private int _lastNumber;
    private int _pending;
    private long _pendingBytes;

    /// <summary>Writes a task. <paramref name="requestSize"/> stands for the arguments that the host holds until it ends.</summary>
    public MessageWriter Reply(object value, AsyncAccess access, bool hasResult, int requestSize)
    {
        var started = HostCode.Try(() => access.AsTask(value));
        var data = new DataWriter(scope.Code.NewReply(ReplyStatus.Done), scope.Objects);
        if (started is not Task task) return data.Made(started).Finish();
        if (task.IsCompleted) return data.Task(0).Made(Result()).Finish();
        return data.Task(Watch(task, requestSize, end =>
        {
            scope.Objects.MayHaveChanged();
            try
            {
                return end.Append(new DataWriter(scope.Code.NewReply(ReplyStatus.Done), scope.Objects).Made(Result()).Finish());
            }
            catch (JailLimitException limit)
            {
                return end.Append(scope.Refuse(limit));
            }
        })).Finish();

        object? Result() => HostCode.Try(() =>
        {
            task.GetAwaiter().GetResult();
            return hasResult ? access.ResultOf(task) : Undefined.Value;
        });
    }

    public MessageWriter Step(Message request)
    {
        var (stream, pass, isFirst, close) = (scope.Objects[request.ReadInt()], request.ReadInt(), request.ReadBool(), request.ReadBool());
        Message.Require(stream.Kind == HandleKind.Stream, "it iterated what is not a stream");
        AsyncCursor? cursor;
        lock (_passes)
        {
            Message.Require(_passes.Count <= scope.Settings.MemoryLimit / HostResources.OpenEnumeratorSize, "it left too many streams open");
            if (isFirst) _passes.TryAdd(pass, new(stream.Type.Async!.Items(stream.Target, scope.Token).GetAsyncEnumerator(scope.Token)));
            cursor = _passes.GetValueOrDefault(pass);
        }

        var step = cursor is null ? Task.FromResult<object?>(AsyncCursor.End) : (Task<object?>)scope.Code.Run(() => StepAsync(cursor, pass, close))!;
        scope.Objects.MayHaveChanged();
        return Reply(step, AsyncCursor.StepAccess, hasResult: true, 0);
    }

    public MessageWriter Operate(Message request)
    {
        // A text takes more in memory than in the message.
        var operation = new CapabilityRequest((Operation)request.ReadByte(), request.ReadTexts((int)Math.Min(scope.Settings.MemoryLimit / 32, int.MaxValue)), request.ReadBytes().ToArray());
        var task = LazyInitializer.EnsureInitialized(ref _capabilities, () => new(scope.Services.Permissions, scope.Settings.MemoryLimit)).InvokeAsync(operation, scope.Token);
        lock (_operations) _operations.Add(task);
        return new MessageWriter(MessageKind.Reply).Int(Watch(task, request.Size, end =>
        {
            lock (_operations) _operations.Remove(task);
            return HostCode.Try(() => task.GetAwaiter().GetResult()) switch
            {
                CapabilityReply reply => end.Int(0).Byte((byte)reply.Outcome).Texts(reply.Values).Bytes(reply.Data),
                var thrown => end.Int(scope.Objects.Keep(((Thrown)thrown!).Error)),
            };
        }));
    }

    /// <summary>For the call's end, after its token was cancelled.</summary>
    public List<Func<ValueTask>> CleanUps()
    {
        List<Func<ValueTask>> cleanUps;
        lock (_passes) cleanUps = [.. _passes.Values.Select<AsyncCursor, Func<ValueTask>>(cursor => () => new(cursor.CloseAsync()))];
        lock (_operations) cleanUps.AddRange(_operations.Select<Task, Func<ValueTask>>(operation => () => new(operation.WaitAsync(OperationGrace))));
        return cleanUps;
    }

    private async Task<object?> StepAsync(AsyncCursor cursor, int pass, bool close)
    {
        object? item = AsyncCursor.End;
        try
        {
            return item = await (close ? cursor.CloseAsync() : cursor.NextAsync()).ConfigureAwait(false);
        }
        finally
        {
            if (item == AsyncCursor.End) lock (_passes) _passes.Remove(pass);
        }
    }

    private int Watch(Task task, int requestSize, Func<MessageWriter, MessageWriter> describeEnd)
    {
        var (number, options) = (Interlocked.Increment(ref _lastNumber), scope.Settings);
        Message.Require(
            Interlocked.Increment(ref _pending) - PendingSlack <= options.MaxPendingHostCalls
            && (Interlocked.Add(ref _pendingBytes, requestSize) / 4) - (PendingSlack * (long)_pending) <= Math.Max(options.MemoryLimit, options.MaxResultSize),
            "it has more host calls pending than its limits allow");

        // A task that outlives its call must not keep the call's objects alive.
        task.ContinueWith(static ended => ended.Exception, CancellationToken.None, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);
        task.ContinueWith(_ => End(), scope.Token, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        return number;

        void End()
        {
            Interlocked.Decrement(ref _pending);
            Interlocked.Add(ref _pendingBytes, -requestSize);
            if (!scope.Token.IsCancellationRequested) scope.Conversation.Send(describeEnd(new MessageWriter(MessageKind.TaskEnded).Int(number)));
        }
    }
}
