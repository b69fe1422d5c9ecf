using System.Globalization;
using System.Runtime.CompilerServices;

namespace Jailed.HostValues;

/// <summary>
/// One call, as the code that touches the host's values sees it. This class has no limits of its own: a subclass in
/// each mode adds the call's. One thread uses it at a time, but others may come in during <see cref="Run"/>.
/// </summary>
internal class HostCall(Settings settings, Serializer? serializer = null)
{
    public const int MaxDepth = 256;

    /// <summary>A guess at an enumerator and its state.</summary>
    private const int OpenPassSize = 1024;

    /// <summary>For reading the host's values outside any call.</summary>
    public static readonly HostCall Unlimited = new(Settings.Default);

    private HashSet<Func<ValueTask>>? _open;
    private long _held;

    public Settings Settings => settings;

    /// <summary>The host's SerializerOptions, if it gave any.</summary>
    public Serializer? Serializer => serializer;

    /// <summary>Counts the times that the host's code may have changed its data, after which a snapshot is out of date.</summary>
    public int Changes { get; set; }

    /// <summary>The bytes that the host's code allocated when it last ran.</summary>
    public long LastAllocation { get; private set; }

    /// <summary>Cancelled when the call ends.</summary>
    public virtual CancellationToken Token => default;

    /// <summary>Runs the host's own code to its end, then throws if the call has passed a limit meanwhile.</summary>
    /// <exception cref="HostCodeException">That code threw.</exception>
    public TResult Run<TState, TResult>(TState state, Func<TState, TResult> work) =>
        TryRun(state, work, out var result) is { } failure ? throw new HostCodeException(failure) : result;

    public void Run(Action work) => Run(work, static work =>
    {
        work();
        return true;
    });

    /// <summary>Like <see cref="Run{TState, TResult}"/>, but returns the host's exception.</summary>
    public Exception? TryRun<TState, TResult>(TState state, Func<TState, TResult> work, out TResult result)
    {
        Exception? failure = null;
        var ticket = EnterHost();
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            result = work(state);
        }
        catch (Exception error)
        {
            (result, failure) = (default!, error);
        }

        LeaveHost(ticket);
        LastAllocation = GC.GetAllocatedBytesForCurrentThread() - before;
        Poll();
        return failure;
    }

    /// <summary>For what the host's code has just returned. A string that it had to build is not one that the host holds.</summary>
    public Reading Computed(object? value) =>
        new(value is string text && LastAllocation >= 2L * text.Length ? Origin.Made : Origin.Computed, value);

    /// <summary>Counts bytes that the script has handed to the host, or with a negative number, taken back.</summary>
    public void Hold(long bytes)
    {
        _held += bytes;
        if (_held > settings.MemoryLimit) throw OverMemory("What the script has handed to the host");
    }

    /// <summary>Runs <paramref name="close"/> at the call's end, unless <see cref="Closed"/> is told first.</summary>
    public void Opened(Func<ValueTask> close)
    {
        if (_open is null)
        {
            _open = [];
            AtEnd(CloseAllAsync);
        }

        lock (_open) _open.Add(close);
        Hold(OpenPassSize);
    }

    public void Closed(Func<ValueTask> close)
    {
        lock (_open!) _held -= _open.Remove(close) ? OpenPassSize : 0;
    }

    /// <summary>Throws unless there is room for a tree of this depth.</summary>
    public void EnterLevel(int depth)
    {
        if (depth > MaxDepth)
        {
            var message = $"A value for the host is nested more than {MaxDepth} levels deep.";
            throw Stop(JailErrorKind.Output, nameof(Settings.MaxResultSize), message);
        }

        EnsureStack();
    }

    public Exception OverMemory(string what) => Stop(
        JailErrorKind.Memory,
        nameof(Settings.MemoryLimit),
        string.Create(CultureInfo.InvariantCulture, $"{what} takes more than the MemoryLimit of {settings.MemoryLimit:N0} bytes."));

    /// <summary>Throws if the call was stopped. Call it in every loop.</summary>
    public virtual void Poll()
    {
    }

    /// <summary>Stops the call unless there is room for this many more bytes.</summary>
    public virtual void Reserve(double bytes)
    {
    }

    /// <summary>Runs reflection that is done once for a type, and so is not the script's time.</summary>
    public virtual T Prepare<T>(Func<T> work) => work();

    /// <summary>Registers clean-up for the call's end.</summary>
    public virtual void AtEnd(Func<ValueTask> cleanUp) => throw new NotSupportedException();

    /// <summary>Returns what to throw.</summary>
    protected virtual Exception Stop(JailErrorKind kind, string option, string message) => new JailLimitException(kind, option, message);

    protected virtual void EnsureStack() => RuntimeHelpers.EnsureSufficientExecutionStack();

    /// <summary>Returns what <see cref="LeaveHost"/> takes.</summary>
    protected virtual int EnterHost() => 0;

    protected virtual void LeaveHost(int ticket)
    {
    }

    // All at once, so that one which hangs or throws does not keep the others open.
    private ValueTask CloseAllAsync()
    {
        List<Func<ValueTask>> open;
        lock (_open!) open = [.. _open];
        return new(Task.WhenAll(open.Select(async close => await close().ConfigureAwait(false))));
    }
}

/// <summary>Carries what the host's code threw, which may be of any type, past the handlers of the call's own exceptions.</summary>
internal sealed class HostCodeException(Exception thrown) : Exception(null, thrown)
{
    public static Exception Unwrap(Exception error) => error is HostCodeException ? error.InnerException! : error;
}

/// <summary>In place of a value that a worker was to be sent: what reading it threw.</summary>
internal sealed record Thrown(Exception Error);
