using System.Runtime.CompilerServices;
using Jailed.Engines;
using Jailed.HostValues;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The one way into the host's code. Whatever that code throws reaches the script as an error with a neutral message.</summary>
internal sealed class HostGate(HostBridge bridge) : IHoldsHostData
{
    private ConditionalWeakTable<Exception, JsValue>? _thrownByCallbacks;

    /// <summary>The bytes that the host's code allocated when it last ran.</summary>
    public long LastAllocation { get; private set; }

    /// <summary>Runs the host's code to its end, then throws if the call has passed a limit meanwhile.</summary>
    public TResult Run<TState, TResult>(TState state, Func<TState, TResult> work, in Place place) =>
        TryRun(state, work, out var result) is { } failure ? throw ToScript(failure, place) : result;

    public void Run<TState>(TState state, Action<TState> work, in Place place) => Run(
        (state, work),
        static call =>
        {
            call.work(call.state);
            return true;
        },
        place);

    /// <summary>Runs the host's code in the same way, but returns the host's exception.</summary>
    public Exception? TryRun<TState, TResult>(TState state, Func<TState, TResult> work, out TResult result)
    {
        var sandbox = bridge.Sandbox;
        Exception? failure = null;
        var ticket = sandbox.EnterHost();
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            result = work(state);
        }
        catch (Exception error)
        {
            (result, failure) = (default!, error);
        }
        finally
        {
            sandbox.LeaveHost(ticket);
            LastAllocation = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        sandbox.Poll();
        return failure;
    }

    /// <summary>Reads data by the framework's code alone, which still throws if another thread changes or disposes the data.</summary>
    public TResult Read<TState, TResult>(TState state, Func<TState, TResult> read, in Place place)
    {
        Exception failure;
        try
        {
            return read(state);
        }
        catch (Exception error)
        {
            failure = error;
        }

        throw ToScript(failure, place);
    }

    /// <summary>Does the one-off reflection over a host's type, which fails if, say, an assembly that it names is missing.</summary>
    public TResult Prepare<TState, TResult>(TState state, Func<TState, TResult> work, Place place) => bridge.Sandbox.Budget.OffTheClock(() => Read(state, work, place));

    /// <summary>The result of a host task that has ended.</summary>
    public object? ResultOf(Task task, AsyncAccess access, in Place place) => Read(
        (task, access),
        static ended =>
        {
            ended.task.GetAwaiter().GetResult();
            return ended.access.ResultOf(ended.task);
        },
        place);

    /// <summary>What a callback threw, for the host. If the host lets it through, the script gets its own value back.</summary>
    public Exception ToHost(JsValue thrown)
    {
        var error = bridge.Sandbox.Describe(thrown);
        if (_thrownByCallbacks is null)
        {
            // The values lead back to the table, which would keep the engine for as long as the host keeps an exception.
            _thrownByCallbacks = [];
            bridge.Resources.AtEnd(_thrownByCallbacks.Clear);
        }

        _thrownByCallbacks.AddOrUpdate(error, thrown);
        return error;
    }

    public JavaScriptException ToScript(Exception failure, in Place place) =>
        _thrownByCallbacks is not null && _thrownByCallbacks.TryGetValue(failure, out var thrown)
            ? new(thrown)
            : new(bridge.Sandbox.Intrinsics.Error, failure is ScriptVisibleException ? failure.Message : $"The host failed in {place}.", failure);
}
