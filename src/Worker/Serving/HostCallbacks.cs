using System.Collections.Concurrent;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>The script's functions that the host holds as delegates, and their runs that have not ended. Thread-safe.</summary>
internal sealed class HostCallbacks(CallScope scope)
{
    /// <summary>A callback keeps at least this much in the worker.</summary>
    private const int LeastSize = 64;

    private readonly Dictionary<int, WeakReference> _borrowed = [];
    private readonly ConcurrentDictionary<int, Run> _runs = [];
    private int _lastRun;

    public ScriptCallback Borrow(int id)
    {
        var callback = new Callback(this, id);
        lock (_borrowed) Message.Require(_borrowed.Count < scope.Settings.MemoryLimit / LeastSize && _borrowed.TryAdd(id, new(callback)), "it passed too many callbacks, or one twice");
        return callback;
    }

    /// <summary>Tells the worker, which is measuring its memory, which ones the host has dropped. Only a collection can tell.</summary>
    public MessageWriter Sweep(bool collectsAll)
    {
        lock (_borrowed)
        {
            if (_borrowed.Values.Any(weak => weak.IsAlive)) GC.Collect(collectsAll ? GC.MaxGeneration : 1);
            var dropped = _borrowed.Where(entry => !entry.Value.IsAlive).Select(entry => entry.Key).ToList();
            var reply = new MessageWriter(MessageKind.Reply).Int(dropped.Count);
            foreach (var id in dropped)
            {
                _borrowed.Remove(id);
                reply.Int(id);
            }

            return reply;
        }
    }

    /// <summary>Gives a run its result, or gives the mismatch.</summary>
    public Mismatch? Convert(int number, object? tree)
    {
        if (!_runs.TryGetValue(number, out var run)) throw new InvalidDataException("it gave a result for a callback that is not running");
        var value = scope.NewConverter(readOnly: false).Convert(tree, run.ResultType);
        (run.Value, run.HasValue) = (value, value is not Mismatch);
        return value as Mismatch;
    }

    public void OnEnded(Message message)
    {
        var (number, errorId, failure) = (message.ReadInt(), message.ReadInt(), message.ReadFailure(scope.Objects.FindFailure));
        Message.Require(_runs.TryGetValue(number, out var run) && (failure is not null || run.HasValue || run.ResultType == typeof(void)), "it ended a callback that has no result");
        _runs.TryRemove(number, out _);
        if (failure is not null) scope.Objects.NoteScriptError(failure, errorId);
        _ = failure is null ? run.End.TrySetResult(run.Value) : run.End.TrySetException(failure);
    }

    private static InvalidOperationException TooLate() => new("The script's callback was called after its call had ended.");

    private Task<object?> Start(int callback, object?[] arguments, Type resultType, bool awaits)
    {
        if (scope.HasEnded) throw TooLate();
        var (number, run) = (Interlocked.Increment(ref _lastRun), new Run(resultType));
        scope.Objects.MayHaveChanged();
        var request = new MessageWriter(MessageKind.Callback).Int(callback).Int(number).Bool(awaits).Bool(resultType != typeof(void)).Int(arguments.Length);
        var data = new DataWriter(request, scope.Objects);
        foreach (var argument in arguments) data.Made(argument);
        _runs[number] = run;
        var reply = scope.Conversation.Ask(data.Finish());
        if (run.End.Task.IsCompleted) return run.End.Task;
        if (reply is null) throw scope.Failure ?? TooLate();
        if (!reply.ReadBool()) throw reply.ReadFailure(scope.Objects.FindFailure) ?? TooLate();

        // A promise that is pending when the call ends never settles.
        return awaits ? run.End.Task.WaitAsync(scope.Token) : throw new JailWorkerException("The worker did not finish a callback.");
    }

    private sealed class Run(Type resultType)
    {
        public Type ResultType { get; } = resultType;

        public TaskCompletionSource<object?> End { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public object? Value { get; set; }

        public bool HasValue { get; set; }
    }

    private sealed class Callback(HostCallbacks owner, int id) : ScriptCallback
    {
        public override object? Invoke(object?[] arguments, Type resultType) => Start(arguments, resultType, awaits: false).GetAwaiter().GetResult();

        public override Task<object?> InvokeAsync(object?[] arguments, Type resultType) => Start(arguments, resultType, awaits: true);

        private Task<object?> Start(object?[] arguments, Type resultType, bool awaits)
        {
            var end = owner.Start(id, arguments, resultType, awaits);

            // The worker must not be told to drop it while it is being called.
            GC.KeepAlive(this);
            return end;
        }
    }
}
