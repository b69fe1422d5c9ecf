using Jailed.Engines;

namespace Jailed.Workers;

/// <summary>Runs the host's own code for one call, and counts its CPU time, which is the call's as it is in process.</summary>
internal sealed class HostCode
{
    /// <summary>A method's time must not hold that of the methods which its callbacks call.</summary>
    [ThreadStatic]
    private static long _countedOnThread;

    private long _total;
    private long _unreported;

    public TimeSpan Total => ThreadClock.Time(Volatile.Read(ref _total));

    /// <summary>What it gave, or a <see cref="Thrown"/>.</summary>
    public static object? Try(Func<object?> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
        {
            return new Thrown(error);
        }
    }

    /// <summary>Like <see cref="Try"/>, on the clock.</summary>
    public object? Run(Func<object?> work)
    {
        var (countedBefore, before) = (_countedOnThread, ThreadReading.Take());
        var result = Try(work);
        var slice = ThreadReading.Take().Since(before);
        var used = Math.Max(0, slice.Used - slice.Collecting - (_countedOnThread - countedBefore));
        _countedOnThread += used;
        Interlocked.Add(ref _total, used);
        Interlocked.Add(ref _unreported, used);
        return result;
    }

    /// <summary>Starts a reply, with the time that the worker has not yet been told of.</summary>
    public MessageWriter NewReply(ReplyStatus status) => new MessageWriter(MessageKind.Reply).Long(ThreadClock.Time(Interlocked.Exchange(ref _unreported, 0)).Ticks).Status(status);
}

/// <summary>In place of a value: what the host's code threw.</summary>
internal sealed record Thrown(Exception Error);
