using Jailed.Engines;

namespace Jailed.Execution;

/// <summary>A call's timers, on the host's clock, in order of due time and then of creation.</summary>
internal sealed class TimerQueue(Call call, Action wake) : IDisposable
{
    private readonly TimeProvider _clock = call.Function.Services.TimeProvider;
    private readonly long _origin = call.Function.Services.TimeProvider.GetTimestamp();
    private readonly SortedSet<(TimeSpan Due, int Id)> _order = [];
    private readonly Dictionary<int, (TimeSpan Due, Action Callback, TimeSpan? Interval)> _timers = [];
    private ITimer? _alarm;
    private int _lastId;

    public int Count => _timers.Count;

    private TimeSpan Now => _clock.GetElapsedTime(_origin);

    public int Add(double milliseconds, Action callback, bool repeats)
    {
        if (Count >= call.Settings.MaxTimers)
        {
            throw call.StopAtLimit(
                JailErrorKind.Memory,
                nameof(Settings.MaxTimers),
                $"The script has more timers pending than its MaxTimers of {call.Settings.MaxTimers}.");
        }

        // An interval of nothing would never let the call wait.
        var least = repeats ? 1 : 0;
        var delay = TimeSpan.FromMilliseconds(milliseconds > least ? Math.Min(milliseconds, int.MaxValue) : least);
        Schedule(++_lastId, delay, callback, repeats);
        return _lastId;
    }

    public void Remove(int id)
    {
        if (_timers.Remove(id, out var timer)) _order.Remove((timer.Due, id));
    }

    /// <summary>False if none is due.</summary>
    public bool RunDue()
    {
        if (Count == 0 || _order.Min.Due > Now) return false;
        var (id, (_, callback, interval)) = (_order.Min.Id, _timers[_order.Min.Id]);
        if (interval is null) Remove(id);
        using (new Pin(call, callback)) callback();
        if (interval is not { } delay || !_timers.ContainsKey(id)) return true;
        Remove(id);
        Schedule(id, delay, callback, repeats: true);
        return true;
    }

    /// <summary>Asks to be woken for the next timer, or returns true if it is due.</summary>
    public bool Arm()
    {
        if (Count == 0) return false;
        var wait = _order.Min.Due - Now;
        if (wait <= TimeSpan.Zero) return true;
        _alarm ??= _clock.CreateTimer(static wake => ((Action)wake!)(), wake, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _alarm.Change(EventQueue.Delay(wait), Timeout.InfiniteTimeSpan);

        // A fake clock can jump between reading it and setting the alarm.
        return _order.Min.Due <= Now;
    }

    public void ShowRoots(HeapWalker walker) => walker.Add(_timers);

    public void Dispose() => _alarm?.Dispose();

    private void Schedule(int id, TimeSpan delay, Action callback, bool repeats)
    {
        var due = Now + delay;
        _timers.Add(id, (due, callback, repeats ? delay : null));
        _order.Add((due, id));
    }
}
