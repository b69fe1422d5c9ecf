using Jailed.Capabilities;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>What a worker has started in the host and is told of later: tasks, steps of streams and permitted operations.</summary>
internal sealed class HostTasks(ServedCall call)
{
    /// <summary>The worker stops a script that passes a limit, but only after the request that passed it.</summary>
    private const int PendingSlack = 64;

    /// <summary>A text takes this much in memory, however little it takes in a message.</summary>
    private const int LeastTextSize = 32;

    /// <summary>A killed program needs a moment to end, and the host may exit right after the call.</summary>
    private static readonly TimeSpan OperationGrace = TimeSpan.FromMilliseconds(250);

    private readonly HashSet<Task> _operations = [];
    private HostCapabilities? _capabilities;
    private int _lastNumber;
    private int _pending;
    private long _pendingBytes;

    /// <summary>In a turn: the answer whose value is this task.</summary>
    public MessageWriter Announce(HostTask task, bool isWritable)
    {
        if (task.Ended.IsCompleted) return Answer(parcel => parcel.Task(0));
        var number = Watch(task.Ended, 0, () => call.AnswerInTurn(() => Answer(parcel => parcel)));
        return new ParcelWriter(call.NewAnswer(AnswerStatus.Done, Origin.Made), call).Task(number).Finish();

        MessageWriter Answer(Func<ParcelWriter, ParcelWriter> begin)
        {
            var result = ServedCall.Try(task.Result);
            return begin(new(call.NewAnswer(AnswerStatus.Done, Origin.Made), call)).Value(result, Finding.Passing(isWritable)).Finish();
        }
    }

    public MessageWriter Start(Message message)
    {
        var operation = Operate.Read(message, (int)Math.Min(call.Settings.MemoryLimit / LeastTextSize, int.MaxValue)).Request;
        var task = LazyInitializer.EnsureInitialized(ref _capabilities, Connect).InvokeAsync(operation, call.Token);
        lock (_operations) _operations.Add(task);
        return new MessageWriter(MessageKind.Reply).Int(Watch(task, message.Size, () =>
        {
            lock (_operations) _operations.Remove(task);
            if (task.IsCompletedSuccessfully) return new OperationEnded(task.Result).Write();
            var failure = task.Exception?.InnerException ?? new OperationCanceledException();
            lock (call.Turn) return new OperationEnded(null, call.Handles.Keep(failure)).Write();
        }));
    }

    private HostCapabilities Connect()
    {
        call.AtEnd(() =>
        {
            lock (_operations) return new(Task.WhenAll([.. _operations]).WaitAsync(OperationGrace));
        });
        return new(call.Request.Function.Services.Permissions, call.Settings.MemoryLimit);
    }

    /// <summary><paramref name="requestSize"/> stands for what the host holds of the request until the task ends.</summary>
    private int Watch(Task task, int requestSize, Func<MessageWriter> describeEnd)
    {
        var (number, settings) = (Interlocked.Increment(ref _lastNumber), call.Settings);
        var pending = Interlocked.Increment(ref _pending);
        var pendingBytes = (Interlocked.Add(ref _pendingBytes, requestSize) / 4) - (PendingSlack * (long)pending);
        Message.Require(
            pending - PendingSlack <= settings.MaxPendingHostCalls
            && pendingBytes <= Math.Max(settings.MemoryLimit, settings.MaxResultSize),
            "it has more host calls pending than its limits allow");

        // A task that outlives its call must not keep the call's objects alive.
        task.ContinueWith(static ended => ended.Exception, default, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);
        task.ContinueWith(_ => End(), call.Token, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        return number;

        void End()
        {
            Interlocked.Decrement(ref _pending);
            Interlocked.Add(ref _pendingBytes, -requestSize);
            var end = new TaskEnded(number).Write().Append(describeEnd());
            if (!call.Token.IsCancellationRequested) call.Conversation.Send(end);
        }
    }
}
