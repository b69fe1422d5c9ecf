using Jailed.Engines;

namespace Jailed.Execution;

/// <summary>A call's <c>setTimeout</c> timers, on the host's clock, in order of due time and then of creation.</summary>
internal sealed class TimerQueue(Call call, Action wake) : IDisposable
{
    private readonly TimeProvider _clock = call.Function.Services.TimeProvider;
    private readonly long _origin = call.Function.Services.TimeProvider.GetTimestamp();
    private readonly SortedSet<(TimeSpan Due, int Id)> _order = [];
    private readonly Dictionary<int, (TimeSpan Due, Action Callback)> _timers = [];
    private ITimer? _alarm;
    private int _lastId;

    public int Count => _timers.Count;

    private TimeSpan Now => _clock.GetElapsedTime(_origin);

    public int Add(double milliseconds, Action callback)
    {
        if (Count >= call.Settings.MaxTimers)
        {
            throw call.StopAtLimit(
                JailErrorKind.Memory,
                nameof(Settings.MaxTimers),
                $"The script has more timers pending than its MaxTimers of {call.Settings.MaxTimers}.");
        }

        var due = Now + TimeSpan.FromMilliseconds(milliseconds > 0 ? Math.Min(milliseconds, int.MaxValue) : 0);
        _timers.Add(++_lastId, (due, callback));
        _order.Add((due, _lastId));
        return _lastId;
    }

    public Action? Remove(int id)
    {
        if (!_timers.Remove(id, out var timer)) return null;
        _order.Remove((timer.Due, id));
        return timer.Callback;
    }

    public Action? TakeDue() => Count > 0 && _order.Min.Due <= Now ? Remove(_order.Min.Id) : null;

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
}
