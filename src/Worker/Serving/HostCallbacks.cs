using System.Collections.Concurrent;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>The host's ways back into the worker: callbacks that it holds as delegates, and references to expand. Thread-safe.</summary>
internal sealed class HostCallbacks(ServedCall call)
{
    /// <summary>A callback keeps at least this much in the worker.</summary>
    private const int LeastSize = 64;

    private readonly Dictionary<int, WeakReference> _held = [];
    private readonly ConcurrentDictionary<int, Run> _runs = [];
    private int _lastRun;

    /// <summary>For a turn. The callbacks in the trees get writable arguments if <paramref name="mayWrite"/>.</summary>
    public TreeReader TreesIn(Message message, bool mayWrite) => new(message, call.Settings.MaxResultSize, tag => tag == ValueTag.Callback
        ? Hold(message.ReadInt(), mayWrite)
        : new Reference(this, call.Handles[message.ReadInt()].Source.Target, message.ReadInt(), mayWrite));

    /// <summary>Tells the worker, which is measuring its memory, which ones the host has dropped. Only a collection can tell.</summary>
    public MessageWriter Answer(SweepCallbacks request)
    {
        using var scope = call.Turn.EnterScope();
        if (_held.Values.Any(weak => weak.IsAlive)) GC.Collect(request.CollectsAll ? GC.MaxGeneration : 1);
        var dropped = _held.Where(entry => !entry.Value.IsAlive).Select(entry => entry.Key).ToList();
        var reply = new MessageWriter(MessageKind.Reply).Int(dropped.Count);
        foreach (var number in dropped)
        {
            _held.Remove(number);
            reply.Int(number);
        }

        return reply;
    }

    /// <summary>In a turn: gives a run the result that is in the message, or gives the mismatch.</summary>
    public Mismatch? ConvertResult(int number, Message message)
    {
        Message.Require(_runs.TryGetValue(number, out var run), "it gave a result for a callback that is not running");
        var tree = TreesIn(message, run.MayWrite).Read();
        var value = tree as Mismatch ?? new TreeConverter(call, readOnly: false).Convert(tree, run.ResultType);
        (run.Value, run.HasValue) = (value, value is not Mismatch);
        return value as Mismatch;
    }

    public void OnEnded(Message message)
    {
        using var scope = call.Turn.EnterScope();
        var (number, failureNumber, failure) = CallbackEnded.Read(message, call.Handles.FindFailure);
        Message.Require(
            _runs.TryGetValue(number, out var run) && (failure is not null || run.HasValue || run.ResultType == typeof(void)),
            "it ended a callback that has no result");
        _runs.TryRemove(number, out _);
        if (failure is not null) call.Handles.NoteScriptError(failure, failureNumber);
        _ = failure is null ? run.End.TrySetResult(run.Value) : run.End.TrySetException(failure);
    }

    private static InvalidOperationException TooLate() => new("The script's callback was called after its call had ended.");

    private Callback Hold(int number, bool mayWrite)
    {
        var callback = new Callback(this, number, mayWrite);
        var isSound = _held.Count < call.Settings.MemoryLimit / LeastSize && _held.TryAdd(number, new(callback));
        Message.Require(isSound, "it passed too many callbacks, or one twice");
        return callback;
    }

    private Task<object?> Start(int callback, object?[] arguments, Run run, bool awaits)
    {
        if (call.HasEnded) throw TooLate();
        var number = Interlocked.Increment(ref _lastRun);
        var request = new RunCallback(callback, number, awaits, run.ResultType != typeof(void), arguments.Length).Write();
        lock (call.Turn)
        {
            call.Changes++;
            var parcel = new ParcelWriter(request, call);
            foreach (var argument in arguments) parcel.Given(argument, Finding.Passing(run.MayWrite));
            parcel.Finish();
        }

        _runs[number] = run;
        var reply = call.Conversation.Ask(request);
        if (run.End.Task.IsCompleted) return run.End.Task;
        if (reply is null) throw call.Failure ?? TooLate();
        if (!reply.ReadBool()) lock (call.Turn) throw reply.ReadFailure(call.Handles.FindFailure) ?? TooLate();

        // A promise that is pending when the call ends never settles.
        return awaits ? run.End.Task.WaitAsync(call.Token) : throw new JailWorkerException("The worker did not finish a callback.");
    }

    /// <summary>The worker expands it, so that reading it is under the call's limits and fails as the script's reading would.</summary>
    private object? Expand(int reference, bool mayWrite) =>
        call.Run(new Expand(reference).Write(), request => call.Conversation.Ask(request)) is { } reply && reply.ReadBool()
            ? TreesIn(reply, mayWrite).Read()
            : throw new OperationCanceledException();

    private sealed record Run(Type ResultType, bool MayWrite)
    {
        public TaskCompletionSource<object?> End { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public object? Value { get; set; }

        public bool HasValue { get; set; }
    }

    private sealed class Reference(HostCallbacks owner, object target, int number, bool mayWrite) : HostReference(target)
    {
        public override object? Expand() => owner.Expand(number, mayWrite);
    }

    private sealed class Callback(HostCallbacks owner, int number, bool mayWrite) : ScriptCallback
    {
        public override object? Invoke(object?[] arguments, Type resultType) =>
            Start(arguments, resultType, awaits: false).GetAwaiter().GetResult();

        public override Task<object?> InvokeAsync(object?[] arguments, Type resultType) => Start(arguments, resultType, awaits: true);

        private Task<object?> Start(object?[] arguments, Type resultType, bool awaits)
        {
            var end = owner.Start(number, arguments, new(resultType, mayWrite), awaits);

            // The worker must not be told to drop it while it is being called.
            GC.KeepAlive(this);
            return end;
        }
    }
}
