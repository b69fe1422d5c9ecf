using System.Runtime.CompilerServices;
using Jailed.Engines;
using Jailed.HostValues;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// The way from a script to the host's values, under the sandbox's limits. Whatever the host's code throws reaches the
/// script as an error with a neutral message.
/// </summary>
internal sealed class HostGate(Sandbox sandbox, Serializer? serializer) : HostCall(sandbox.Settings, serializer), IHoldsHostData
{
    private ConditionalWeakTable<Exception, JsValue>? _thrownByCallbacks;

    public override CancellationToken Token => sandbox.CallToken;

    /// <summary>False for a stop, and for a script's error on its way through.</summary>
    public static bool IsFailure(Exception error) => error is not (JintException or OutOfMemoryException);

    /// <summary>Uses the boundary, and blames a failure on <paramref name="place"/>.</summary>
    public TResult Ask<TState, TResult>(TState state, Func<HostCall, TState, TResult> ask, in Place place)
    {
        Exception failure;
        try
        {
            return ask(this, state);
        }
        catch (Exception error) when (IsFailure(error))
        {
            failure = error;
        }

        throw ToScript(failure, place);
    }

    public object? Call(HostObject source, string method, object?[] trees, in Place place) =>
        Ask((source, method, trees), static (call, what) => what.source.Call(call, what.method, what.trees), place);

    /// <summary>What a callback threw, for the host. If the host lets it through, the script gets its own value back.</summary>
    public Exception ToHost(JsValue thrown)
    {
        var error = sandbox.Describe(thrown);

        // The values lead back to the table, which would keep the engine for as long as the host keeps an exception.
        (_thrownByCallbacks ??= NewTable<Exception, JsValue>()).AddOrUpdate(error, thrown);
        return error;
    }

    public JavaScriptException ToScript(Exception failure, in Place place)
    {
        // A poll may hear of the deadline a moment late, and by then the script could have caught the host's reaction to it.
        sandbox.CheckLimits();
        failure = HostCodeException.Unwrap(failure);
        if (_thrownByCallbacks is not null && _thrownByCallbacks.TryGetValue(failure, out var thrown)) return new(thrown);
        return new(sandbox.Intrinsics.Error, failure is ScriptVisibleException ? failure.Message : $"The host failed in {place}.", failure);
    }

    /// <summary>A <c>TypeError</c> for a value that does not fit, with the host's exception behind it if there is one.</summary>
    public JavaScriptException ToScript(Mismatch mismatch, string message) =>
        mismatch.Cause is { } cause ? new(sandbox.Intrinsics.TypeError, message, cause) : sandbox.TypeError(message);

    /// <summary>A weak table that is emptied at the call's end.</summary>
    public ConditionalWeakTable<TKey, TValue> NewTable<TKey, TValue>()
        where TKey : class
        where TValue : class
    {
        ConditionalWeakTable<TKey, TValue> table = [];
        AtEnd(() =>
        {
            table.Clear();
            return default;
        });
        return table;
    }

    public override void Poll() => sandbox.Poll();

    public override void Reserve(double bytes) => sandbox.Reserve(bytes);

    public override T Prepare<T>(Func<T> work) => sandbox.Budget.OffTheClock(work);

    public override void AtEnd(Func<ValueTask> cleanUp) => sandbox.OnEnd(cleanUp);

    protected override Exception Stop(JailErrorKind kind, string option, string message) => sandbox.StopAtLimit(kind, option, message);

    protected override void EnsureStack() => sandbox.EnsureStack();

    protected override int EnterHost() => sandbox.EnterHost();

    protected override void LeaveHost(int ticket) => sandbox.LeaveHost(ticket);
}
