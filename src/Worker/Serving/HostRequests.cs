using System.Runtime.CompilerServices;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>Hands each of a worker's requests to the part that answers it.</summary>
internal sealed class HostRequests
{
    private readonly ServedCall _call;
    private readonly HostTasks _tasks;
    private readonly ObjectServer _objects;
    private readonly ClockServer _clock;

    public HostRequests(ServedCall call)
    {
        (_call, _tasks, Callbacks) = (call, new(call), new(call));
        (_objects, _clock) = (new(call, Callbacks, _tasks), new(call, call.Request.Function.Services.TimeProvider));
    }

    public HostCallbacks Callbacks { get; }

    /// <summary>The call's typed result, once the worker has had it converted.</summary>
    public StrongBox<object?>? Result { get; private set; }

    /// <exception cref="InvalidDataException">The request is one that no sound worker makes.</exception>
    public MessageWriter Answer(Message request) => request.Kind switch
    {
        MessageKind.UseObject => _objects.Answer(request),
        MessageKind.ConvertResult => _call.AnswerInTurn(() => Convert(request)),
        MessageKind.Operate => _tasks.Start(request),
        MessageKind.SweepCallbacks => Callbacks.Answer(SweepCallbacks.Read(request)),
        MessageKind.ReadClock => _clock.Answer(ReadClock.Read(request)),
        MessageKind.SetAlarm => _clock.Answer(SetAlarm.Read(request)),
        _ => throw new InvalidDataException("a request is of no known kind"),
    };

    private MessageWriter Convert(Message request)
    {
        var run = ConvertResult.Read(request).Run;
        var objection = ServedCall.Try(() => run == 0 ? ConvertOwnResult(request) : Callbacks.ConvertResult(run, request));
        return new ParcelWriter(_call.NewAnswer(AnswerStatus.Done), _call).Value(objection, default).Finish();
    }

    private Mismatch? ConvertOwnResult(Message request)
    {
        var tree = Callbacks.TreesIn(request, mayWrite: false).Read();
        Message.Require(tree is not Mismatch && _call.Request.HasTypedResult && Result is null, "it gave a result that was not asked for");
        var value = new TreeConverter(_call, _call.Settings.ReadOnlyResult).Convert(tree, _call.Request.ResultType!);
        if (value is not Mismatch) Result = new(value);
        return value as Mismatch;
    }
}
