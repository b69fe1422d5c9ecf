using System.Runtime.CompilerServices;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>Answers a worker's requests. Each names its target by number, and gets only what a script could have of that target.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The timer is among the clean-ups.")]
internal sealed class HostRequests(CallScope scope)
{
    private const int LargestPage = 1024;
    private const int ValuesPerItem = 16;

    private readonly HostTasks _tasks = new(scope);
    private readonly List<HostObject> _sequences = [];
    private readonly Lock _clockGate = new();
    private long? _clockOrigin;
    private ITimer? _alarm;

    /// <summary>The call's typed result, once the worker has had it converted.</summary>
    public StrongBox<object?>? Result { get; private set; }

    /// <exception cref="InvalidDataException">The request is one that no sound worker makes.</exception>
    public MessageWriter Answer(Message request) => request.Kind switch
    {
        MessageKind.Operate => _tasks.Operate(request),
        MessageKind.SweepCallbacks => scope.Callbacks.Sweep(request.ReadBool()),
        MessageKind.ReadClock => ReadClock(request.ReadBool()),
        MessageKind.SetAlarm => SetAlarm(request.ReadInt()),
        _ => AnswerWithStatus(request),
    };

    public List<Func<ValueTask>> CleanUps()
    {
        var cleanUps = _tasks.CleanUps();
        lock (_sequences) cleanUps.AddRange(_sequences.Where(open => !open.Sequence.HasEnded).Select(open => Disposing(open.Sequence.Items as IDisposable)));
        lock (_clockGate) cleanUps.Add(Disposing(_alarm));
        return cleanUps;
    }

    private static Func<ValueTask> Disposing(IDisposable? resource) => () =>
    {
        resource?.Dispose();
        return default;
    };

    private MessageWriter AnswerWithStatus(Message request)
    {
        try
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return request.Kind switch
            {
                MessageKind.Fetch => Fetch(request),
                MessageKind.Read => Read(request),
                MessageKind.Invoke => Invoke(request),
                MessageKind.Convert => Convert(request),
                MessageKind.Step => _tasks.Step(request),
                _ => throw new InvalidDataException("a request is of no known kind"),
            };
        }
        catch (JailLimitException limit)
        {
            return scope.Refuse(limit);
        }
        catch (InsufficientExecutionStackException)
        {
            return scope.Code.NewReply(ReplyStatus.OutOfStack);
        }
        catch (OperationCanceledException)
        {
            return scope.Code.NewReply(ReplyStatus.Abandoned);
        }
    }

    private DataWriter NewData(int budget = DataWriter.UsualBudget) => new(scope.Code.NewReply(ReplyStatus.Done), scope.Objects, budget);

    private MessageWriter Fetch(Message request)
    {
        var (owner, index, key, size) = (scope.Objects[request.ReadInt()], request.ReadInt(), request.ReadOptionalText(), request.ReadInt());
        Message.Require(size is > 0 and <= LargestPage && index >= -1 && owner.Kind is not (HandleKind.Function or HandleKind.Stream or HandleKind.Task), "it asked for content that cannot be");
        if (owner.Kind == HandleKind.Blob)
        {
            return HostCode.Try(() => owner.Type.Kind == HostKind.Json ? JsonValues.Unwrap(owner.Target) : null) is Thrown disposed ? NewData().Made(disposed).Finish() : NewData().Made(null).Finish(owner);
        }

        if (owner is { Kind: HandleKind.Sequence, Sequence: { Items: null, Failure: null } }) lock (_sequences) _sequences.Add(owner);
        object? Ask() => Contents.Asked(owner, index, key, size);
        var isCopying = owner.Kind == HandleKind.Record || (owner.Kind != HandleKind.Sequence && Contents.IsStored(owner));
        var content = isCopying ? HostCode.Try(Ask) : scope.Code.Run(Ask);
        var data = NewData(size * ValuesPerItem);
        return content is Content found ? data.Made(null).Finish(owner, found) : data.Made(content).Finish();
    }

    private MessageWriter Read(Message request)
    {
        var (owner, index) = (scope.Objects[request.ReadInt()], request.ReadInt());
        if (owner.Kind == HandleKind.Task) return _tasks.Reply(owner.Target, owner.Type.Async!, hasResult: true, 0);
        Message.Require(owner.Kind == HandleKind.Record && index >= 0 && index < owner.Shape.Members.Length, "it read a member that is not shown");
        var value = scope.Code.Run(() => owner.Shape.Members[index].GetValue(owner.Receiver));
        return NewData().Made(value, owner, index).Finish();
    }

    private MessageWriter Invoke(Message request)
    {
        var (owner, name) = (scope.Objects[request.ReadInt()], request.ReadText());
        var methods = (name.Length == 0 ? owner.Type.Invoke : owner.Shape.Method(name)) ?? throw new InvalidDataException("it called a method that is not callable");
        if (HostCode.Try(() => methods.MaxArguments) is Thrown unusable) return NewData().Made(unusable).Finish();
        var count = request.ReadCount();
        Message.Require(count <= methods.MaxArguments && count <= scope.Settings.MemoryLimit / sizeof(long), "it passed too many arguments");
        var (reader, trees) = (scope.TreesIn(request), new object?[count]);
        for (var i = 0; i < count; i++)
        {
            if ((trees[i] = reader.Read()) is Mismatch uncopied) return WrongArgument(methods.Refuse(i, uncopied));
        }

        var call = methods.Bind(trees, scope.NewConverter(readOnly: false), scope.Token);
        if (call.Mismatch is not null) return WrongArgument(call);
        var result = scope.Code.Run(() => call.Method.Invoke(owner.Receiver, call.Arguments));
        scope.Objects.MayHaveChanged();
        if (result is Task or ValueType and not IConvertible && HostCode.Try(() => HostType.Of(result.GetType())) is HostType { Kind: HostKind.Task } task)
        {
            return _tasks.Reply(result, task.Async!, !call.Method.HasNoResult, request.Size);
        }

        return NewData().Made(call.Method.HasNoResult && result is not Thrown ? Undefined.Value : result).Finish();

        MessageWriter WrongArgument(MethodGroup.Binding refused) => scope.Refuse(refused.Mismatch!, refused.Parameter!.NameIn(owner.Receiver, refused.Method));
    }

    private MessageWriter Convert(Message request)
    {
        var (number, tree) = (request.ReadInt(), scope.TreesIn(request).Read());
        Message.Require(tree is not Mismatch && (number != 0 || (scope.Request.HasTypedResult && Result is null)), "it gave a result that was not asked for");
        var value = number != 0 ? scope.Callbacks.Convert(number, tree) : scope.NewConverter(scope.Settings.ReadOnlyResult).Convert(tree, scope.Request.ResultType!);
        if (value is Mismatch mismatch) return scope.Refuse(mismatch);
        if (number == 0) Result = new(value);
        return scope.Code.NewReply(ReplyStatus.Done);
    }

    private MessageWriter ReadClock(bool wantsDate)
    {
        var (clock, reply) = (scope.Services.TimeProvider, new MessageWriter(MessageKind.Reply));
        lock (_clockGate) return reply.Long(wantsDate ? clock.GetUtcNow().UtcTicks : clock.GetElapsedTime(_clockOrigin ??= clock.GetTimestamp()).Ticks);
    }

    private MessageWriter SetAlarm(int milliseconds)
    {
        Message.Require(milliseconds >= 0, "it set a timer in the past");
        lock (_clockGate)
        {
            _alarm ??= scope.Services.TimeProvider.CreateTimer(_ => scope.Conversation.Send(new(MessageKind.Alarm)), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            _alarm.Change(TimeSpan.FromMilliseconds(milliseconds), Timeout.InfiniteTimeSpan);
        }

        return new(MessageKind.Reply);
    }
}
