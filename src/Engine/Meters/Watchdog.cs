namespace Jailed.Engines;

/// <summary>
/// One thread that asks each running call, every two milliseconds, to look at the clock. That keeps a poll down to
/// testing a flag, and makes Jint check after one slow statement rather than after 64. It never stops a call itself,
/// and it sleeps while nothing runs.
/// </summary>
internal static class Watchdog
{
    private const int IdleRoundsBeforeSleep = 250;
    private static readonly Lock Gate = new();
    private static readonly AutoResetEvent Alarm = new(false);
    private static volatile ScriptThread[] _threads = [];
    private static volatile bool _isAsleep;

    static Watchdog() => new Thread(Run) { IsBackground = true, Name = "JailedFunction watchdog" }.UnsafeStart();

    public static void Watch(ScriptThread thread)
    {
        lock (Gate) _threads = [.. _threads.Where(other => other.Thread.IsAlive), thread];
    }

    /// <summary>Call after setting <see cref="ScriptThread.Running"/>.</summary>
    public static void Wake()
    {
        if (!_isAsleep) return;
        _isAsleep = false;
        Alarm.Set();
    }

    private static void Run()
    {
        for (var idleRounds = 0; ; Thread.Sleep(2))
        {
            idleRounds = NudgeAll() ? 0 : idleRounds + 1;
            if (idleRounds < IdleRoundsBeforeSleep) continue;

            // A call that starts meanwhile either sees the flag or is seen by the second look.
            _isAsleep = true;
            Interlocked.MemoryBarrierProcessWide();
            if (!NudgeAll()) Alarm.WaitOne();
            (_isAsleep, idleRounds) = (false, 0);
        }
    }

    private static bool NudgeAll()
    {
        var isAnyRunning = false;
        foreach (var thread in _threads)
        {
            if (thread.Running is not { } budget) continue;
            budget.Nudge();
            isAnyRunning = true;
        }

        return isAnyRunning;
    }
}
