using System.Runtime.CompilerServices;

namespace Jailed.Engines;

/// <summary>What the runtime keeps for each thread that has run a script.</summary>
internal sealed class ScriptThread
{
    private const int ProbeStep = 32 << 10;
    private const int ProbeDepth = 1 << 20;

    [ThreadStatic]
    private static ScriptThread? _current;

    private nint _stackFloor;
    private bool _isFloorTheEnd;

    public static ScriptThread Current => _current ?? Register();

    public Thread Thread { get; } = Thread.CurrentThread;

    /// <summary>The innermost call that is on this thread now. The watchdog reads it.</summary>
    public volatile Budget? Running;

    public long ClockReading { get; set; }

    public long ClockReadAt { get; set; } = long.MinValue / 2;

    /// <summary>Whether this many bytes of stack, at most a megabyte, are left above the runtime's own reserve.</summary>
    public bool HasStack(int bytes)
    {
        var here = StackPointer();
        if (_stackFloor != 0 && here - _stackFloor >= bytes) return true;
        if (!_isFloorTheEnd) Probe(here - ProbeDepth);
        return here - _stackFloor >= bytes;
    }

    public static unsafe nint StackPointer()
    {
        byte marker;
        return (nint)(&marker);
    }

    private static ScriptThread Register()
    {
        _current = new();
        Watchdog.Watch(_current);
        return _current;
    }

    /// <summary>.NET tells only whether its reserve is left, so the way to find the end is to walk towards it, once.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    private unsafe void Probe(nint target)
    {
        _stackFloor = StackPointer();
        while (_stackFloor > target)
        {
#pragma warning disable CA2014 // Using up stack is the purpose, and each step is checked.
            var step = stackalloc byte[ProbeStep];
#pragma warning restore CA2014
            _isFloorTheEnd = !RuntimeHelpers.TryEnsureSufficientExecutionStack();
            if (_isFloorTheEnd) return;
            _stackFloor = (nint)step;
        }
    }
}
