using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using Jint;

namespace Jailed.Engines;

/// <summary>
/// The time and memory of one call, and its stop. Jint asks it every 64 statements, and guards and checkpoints poll it.
/// Once stopped, it throws at every statement.
/// </summary>
internal sealed class Budget : Constraint
{
    private MeteredEngine _call = null!;
    private Engine _engine = null!;
    private CancellationToken _cancellation;
    private volatile bool _isNudged;
    private CpuStretch _stretch;
    private long _syncTicks;
    private int _offTheClock;
    private long _advance;
    private ModuleLoad? _load;
    private long _excusedLoading;
    private DeepStack _deepStack;

    public override bool IsAmortizable => true;

    public MemoryMeter Memory { get; } = new();

    public MeteredEngine Call => _call;

    public long Deadline { get; private set; }

    public long StretchStart => _stretch.Start;

    public long CpuTicks { get; private set; }

    /// <summary>The timestamp before which no time limit can run out.</summary>
    public long EarliestOverrun => _offTheClock > 0 ? Deadline : Math.Min(Deadline, _stretch.EarliestOverrun);

    public void Start(MeteredEngine call, long now, CancellationToken cancellation)
    {
        (_call, _engine, _cancellation) = (call, call.Engine, cancellation);
        (Deadline, _syncTicks) = (now + ThreadClock.Ticks(call.Settings.Timeout), ThreadClock.Ticks(call.Settings.SyncTimeout));
        Memory.Start(call);
    }

    /// <summary>Starts a stretch on this thread, and returns what <see cref="EndStretch"/> must restore.</summary>
    public Outer BeginStretch(ScriptThread thread)
    {
        var outer = new Outer(thread.Running, _stretch, _load, Memory.Attach());
        (_stretch, _load) = (CpuStretch.Begin(thread, _syncTicks), null);
        thread.Running = this;
        Watchdog.Wake();
        return outer;
    }

    public void EndStretch(ScriptThread thread, long now, in Outer outer)
    {
        CpuTicks += _stretch.Used(now);
        Memory.Detach(outer.Segment);
        (thread.Running, _stretch, _load) = (outer.Budget, outer.Stretch, outer.Load);
        outer.Budget?.Nudge();
    }

    /// <summary>Makes the next statement or poll look at everything. Any thread may call it.</summary>
    public void Nudge()
    {
        _isNudged = true;
        _engine._amortizedConstraintCountdown = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Poll()
    {
        if (_isNudged || Memory.IsDue) Check();
    }

    public override void Check()
    {
        _isNudged = false;
        CheckTime(Stopwatch.GetTimestamp());
        if (Memory.IsDue) Memory.Measure(0);
    }

    public void CheckTime(long now)
    {
        if (_call.IsStopped) throw _call.Unwind();
        if (_cancellation.IsCancellationRequested) throw _call.Fail(new OperationCanceledException(_cancellation));
        if (now >= Deadline) throw TimedOut(nameof(Settings.Timeout), _call.Settings.Timeout, "The call took longer than");
        _stretch.Excuse(_deepStack.Allowance(_engine.CallStack.Count, _stretch.NoteCheck(now)));
        if (_load is not null && now >= Math.Min(_load.SampledAt + ThreadReading.Millisecond, _stretch.EarliestOverrun)) SampleLoad(now);
        if (_offTheClock == 0 && now >= _stretch.EarliestOverrun && _stretch.IsOver(now, _syncTicks, Memory.ShareOfHeap()))
        {
            throw TimedOut(nameof(Settings.SyncTimeout), _call.Settings.SyncTimeout, "The script computed without a pause for longer than");
        }
    }

    /// <summary>Runs one-off work, such as compiling an accessor, in which none of the function's code can run.</summary>
    public T OffTheClock<T>(Func<T> work)
    {
        var before = _offTheClock++ == 0 ? _stretch.Used(Stopwatch.GetTimestamp()) : 0;
        try
        {
            return work();
        }
        finally
        {
            if (--_offTheClock == 0) _stretch.Excuse(_stretch.Used(Stopwatch.GetTimestamp()) - before);
        }
    }

    /// <summary>Adds CPU time that was spent for this stretch in another process.</summary>
    public void AddHostTime(TimeSpan time)
    {
        _stretch.Excuse(-ThreadClock.Ticks(time));
        Nudge();
    }

    /// <summary>Like <see cref="OffTheClock"/>, for work that may also run script code: only so much of it is excused.</summary>
    public T Excusing<T>(TimeSpan most, Func<T> work)
    {
        if (_advance != 0) return work();
        var allowance = ThreadClock.Ticks(most);
        var before = _stretch.Used(Stopwatch.GetTimestamp());
        _stretch.Excuse(allowance);
        _advance = allowance;
        try
        {
            return work();
        }
        finally
        {
            _advance = 0;
            _stretch.Excuse(Math.Min(allowance, _stretch.Used(Stopwatch.GetTimestamp()) - before) - allowance);
        }
    }

    /// <summary>Excuses a module's code as it loads, up to an allowance for the whole call, and none of the function's.</summary>
    public T Loading<T>(TimeSpan allowance, Func<T> load)
    {
        if (_offTheClock > 0) return load();
        var outer = _load;
        SwitchLoad(new(_call, ThreadClock.Ticks(allowance)));
        try
        {
            return load();
        }
        finally
        {
            SwitchLoad(outer);
        }
    }

    /// <summary>Jint resets constraints at each entry. One budget spans the whole call.</summary>
    public override void Reset()
    {
    }

    private void SwitchLoad(ModuleLoad? next)
    {
        var now = Stopwatch.GetTimestamp();
        SampleLoad(now);
        _load = next;
        if (next is not null) (next.SampledAt, next.Counted) = (now, Counted(now));
    }

    private void SampleLoad(long now)
    {
        if (_load is null || _offTheClock > 0) return;
        var counted = Counted(now);
        var excused = _load.IsInFunctionsCode() ? 0 : Math.Min(counted - _load.Counted, _load.Allowance - _excusedLoading);
        _stretch.Excuse(excused);
        _excusedLoading += excused;
        (_load.SampledAt, _load.Counted) = (now, counted - excused);
    }

    /// <summary>The stretch's time that is not excused. What <see cref="Excusing"/> has only advanced still counts.</summary>
    private long Counted(long now) => _stretch.Used(now) - _stretch.Excused + _advance;

    private Exception TimedOut(string option, TimeSpan limit, string what) =>
        _call.StopAtLimit(
            JailErrorKind.Timeout,
            option,
            string.Create(CultureInfo.InvariantCulture, $"{what} its {option} of {limit.TotalMilliseconds:0.###} ms."));

    internal readonly record struct Outer(Budget? Budget, CpuStretch Stretch, ModuleLoad? Load, MemoryMeter.Segment Segment);
}
