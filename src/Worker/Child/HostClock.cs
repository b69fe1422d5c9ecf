namespace Jailed.Workers;

/// <summary>
/// The host's own <see cref="TimeProvider"/>, asked at each reading. A call has one timer, which fires once for each setting.
/// </summary>
internal sealed class HostClock(Func<HostLink> link) : TimeProvider
{
    private (DateTimeOffset Now, long Elapsed) _last;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override DateTimeOffset GetUtcNow() => Read(wantsDate: true).Now;

    public override long GetTimestamp() => Read(wantsDate: false).Elapsed;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var alarm = new Alarm(link());
        link().OnAlarm = () => callback(state);
        if (dueTime != Timeout.InfiniteTimeSpan) alarm.Change(dueTime, period);
        return alarm;
    }

    // With no answer the call is being stopped, and any time will do.
    private (DateTimeOffset Now, long Elapsed) Read(bool wantsDate) =>
        link().AskQuietly(new ReadClock(wantsDate).Write()) is not { } reply ? _last
        : _last = wantsDate ? (new(reply.ReadLong(), TimeSpan.Zero), _last.Elapsed) : (_last.Now, reply.ReadLong());

    private sealed class Alarm(HostLink link) : ITimer
    {
        public bool Change(TimeSpan dueTime, TimeSpan period) =>
            link.AskQuietly(new SetAlarm((int)dueTime.TotalMilliseconds).Write()) is not null;

        public void Dispose() => link.OnAlarm = null;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
