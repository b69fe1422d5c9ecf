using System.Diagnostics.CodeAnalysis;

namespace Jailed.Workers;

/// <summary>Gives a worker the host's own <see cref="TimeProvider"/>, and one timer on it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The timer is among the call's clean-ups.")]
internal sealed class ClockServer(ServedCall call, TimeProvider clock)
{
    private readonly Lock _gate = new();
    private long? _origin;
    private ITimer? _alarm;

    public MessageWriter Answer(ReadClock request)
    {
        using var scope = _gate.EnterScope();
        var ticks = request.WantsDate ? clock.GetUtcNow().UtcTicks : clock.GetElapsedTime(_origin ??= clock.GetTimestamp()).Ticks;
        return new MessageWriter(MessageKind.Reply).Long(ticks);
    }

    public MessageWriter Answer(SetAlarm request)
    {
        Message.Require(request.Milliseconds >= 0, "it set a timer in the past");
        lock (_gate) (_alarm ??= NewAlarm()).Change(TimeSpan.FromMilliseconds(request.Milliseconds), Timeout.InfiniteTimeSpan);
        return new(MessageKind.Reply);
    }

    private ITimer NewAlarm()
    {
        var never = Timeout.InfiniteTimeSpan;
        var alarm = clock.CreateTimer(_ => call.Conversation.Send(new(MessageKind.Alarm)), null, never, never);
        call.AtEnd(alarm.DisposeAsync);
        return alarm;
    }
}
