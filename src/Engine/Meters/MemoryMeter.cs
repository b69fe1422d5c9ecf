using System.Globalization;
using System.Runtime.CompilerServices;

namespace Jailed.Engines;

/// <summary>
/// Keeps a call under <see cref="Settings.MemoryLimit"/>. A call cannot hold more than it held at the last
/// measurement plus what it has allocated since, so it is measured only when that sum passes the limit, and never
/// again before it has allocated a quarter of the limit.
/// </summary>
internal sealed class MemoryMeter
{
    private MeteredEngine _call = null!;
    private long _limit;

    /// <summary>The bytes that may be allocated, from the last measurement on, before the next one.</summary>
    private long _room;

    /// <summary>The thread's allocation counter at which the room is used up.</summary>
    private long _dueAt = long.MaxValue;
    private long _segmentStart = -1;
    private long _allocated;
    private long _hostAllocated;
    private long _hostEnteredAt;
    private bool _isInHost;
    private double _reserved;
    private ConditionalWeakTable<string, object?>? _hostTexts;
    private HeapBackstop? _backstop;

    public bool IsDue => GC.GetAllocatedBytesForCurrentThread() > _dueAt;

    public bool IsInHost => _isInHost;

    /// <summary>What the script allocated in the stretches that have ended.</summary>
    public long Allocated => Math.Max(0, _allocated - _hostAllocated);

    private long AllocatedSoFar => _allocated + GC.GetAllocatedBytesForCurrentThread() - _segmentStart;

    public void Start(MeteredEngine call) => (_call, _room) = (call, _limit = Math.Min(call.Settings.MemoryLimit, long.MaxValue / 8));

    /// <summary>Starts counting on this thread. A callback may do so while the script's own thread is in a host method.</summary>
    public Segment Attach()
    {
        var outer = new Segment(_segmentStart, _dueAt, _hostEnteredAt, _isInHost);
        _hostEnteredAt = _segmentStart = GC.GetAllocatedBytesForCurrentThread();
        (_dueAt, _isInHost) = (_segmentStart + _room, false);
        return outer;
    }

    public void Detach(in Segment outer)
    {
        var now = GC.GetAllocatedBytesForCurrentThread();
        var used = now - _segmentStart;
        (_allocated, _room) = (_allocated + used, _dueAt - now);
        (_segmentStart, _dueAt, _hostEnteredAt, _isInHost) = (outer.Start, outer.DueAt - used, outer.HostEnteredAt, outer.IsInHost);
        _backstop?.EndStretch();
    }

    /// <summary>Returns false if host code was running already.</summary>
    public bool EnterHost()
    {
        if (_isInHost) return false;
        _hostEnteredAt = GC.GetAllocatedBytesForCurrentThread();
        return _isInHost = true;
    }

    /// <summary>The host's allocations still bring the next measurement nearer, since the script may keep what it was given.</summary>
    public bool LeaveHost()
    {
        if (!_isInHost) return false;
        _hostAllocated += GC.GetAllocatedBytesForCurrentThread() - _hostEnteredAt;
        _isInHost = false;
        return true;
    }

    /// <summary>A string is the host's own only if it existed before it was asked for. One made for the script is the script's.</summary>
    public void NoteHostText(string text)
    {
        if (GC.GetAllocatedBytesForCurrentThread() - _hostEnteredAt < 2L * text.Length) (_hostTexts ??= []).TryAdd(text, null);
    }

    public void Reserve(double bytes)
    {
        if (!(bytes > 0)) return;
        if (bytes > _limit) throw Exceeded();

        // Reservations are summed too, because a host task allocates its result on a thread that is not counted.
        _reserved += bytes;
        if (GC.GetAllocatedBytesForCurrentThread() + bytes > _dueAt || _reserved > 2.0 * _limit) Measure((long)bytes);
    }

    /// <summary>Remembers a large value that may end up held by nothing but the native stack.</summary>
    public void NoteLargeValue(object value, long bytes) => (_backstop ??= new(_limit)).NoteLargeValue(value, bytes);

    public void NoteAllocation(object value) => _backstop?.NoteAllocation(value);

    public double ShareOfHeap() => Math.Clamp((double)Math.Min(AllocatedSoFar - _hostAllocated, _limit) / GC.GetTotalMemory(false), 0, 1);

    public void Measure(long pending, bool collectsAll = false)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var scriptAllocated = AllocatedSoFar - _hostAllocated;
        long held;
        bool metWeakKeys;
        _dueAt = long.MaxValue;
        try
        {
            using var walker = new HeapWalker(_call.Budget, _limit - pending, _hostTexts);
            _call.ShowRoots(walker, collectsAll);
            (held, metWeakKeys) = (walker.Finish() + pending, walker.MetWeakKeys);
            if (held <= _limit && (_backstop ??= new(_limit)).IsOverrun(walker, scriptAllocated)) throw Exceeded();
        }
        finally
        {
            // The walk's own tables are not the script's.
            var after = GC.GetAllocatedBytesForCurrentThread();
            (_segmentStart, _hostEnteredAt) = (_segmentStart + after - before, _hostEnteredAt + after - before);
            (_dueAt, _reserved) = (after + _limit / 4, 0);
        }

        if (held <= _limit)
        {
            _dueAt += pending + Math.Max(0, _limit - held - _limit / 4);
            return;
        }

        // Other work's collections can have aged a dropped callback or WeakMap beyond the reach of a quick one.
        if (collectsAll || !(metWeakKeys || _call.MayCountGarbage)) throw Exceeded();
        if (metWeakKeys) GC.Collect();
        Measure(pending, collectsAll: true);
    }

    private Exception Exceeded() => _call.StopAtLimit(
        JailErrorKind.Memory,
        nameof(Settings.MemoryLimit),
        string.Create(
            CultureInfo.InvariantCulture, $"The script needs more memory than its MemoryLimit of {_limit / 1048576.0:0.###} MiB."));

    internal readonly record struct Segment(long Start, long DueAt, long HostEnteredAt, bool IsInHost);
}
