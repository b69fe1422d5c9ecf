using Jailed.Capabilities;
using Jailed.Engines;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>A request, and how its reply becomes a value. A failure that <paramref name="Tolerates"/> accepts is converted too.</summary>
internal sealed record PlannedOperation(
    CapabilityRequest Request, Func<CapabilityReply, JsValue> Convert, Predicate<string>? Tolerates = null);

/// <summary>
/// The script's side of <see cref="ICapabilities"/>: it waits within the call's limits, and turns replies into values, errors
/// and stops.
/// </summary>
internal sealed class CapabilityGate(Sandbox sandbox, Func<ICapabilities> connect) : IHoldsHostData
{
    private const int MessageOverhead = 32;
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan GraceTime = TimeSpan.FromMilliseconds(250);
    private ICapabilities? _capabilities;

    // Requests not yet answered and replies not yet delivered are outside the script's heap, so they are counted here.
    private long _inTransit;

    public JsValue Wait(PlannedOperation operation)
    {
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(sandbox.CallToken);
        var exchange = Send(operation.Request, abandon.Token);
        var ended = Task.WhenAny([exchange]);
        try
        {
            // The limits are watched here, since a timer may fire late and an operation may be stuck in the system.
            while (!ended.Wait(CheckInterval)) sandbox.CheckLimits();
        }
        finally
        {
            // A program must be dead by the time the call ends, because the host may exit right then.
            abandon.Cancel();
            ended.Wait(GraceTime);
        }

        return Deliver(operation, exchange);
    }

    /// <summary>As in an async function, an error in planning rejects the promise.</summary>
    public JsValue Promise(Func<PlannedOperation> plan) => OrRejection(() =>
    {
        var operation = plan();
        var exchange = Send(operation.Request, sandbox.CallToken);
        var promise = JsValue.Undefined;
        return promise = sandbox.PromiseFor(exchange, () =>
        {
            // Delivering may measure memory, and only this promise leads to the function that awaits it.
            using var pin = new Pin(sandbox, promise);
            return Deliver(operation, exchange);
        });
    });

    /// <summary>Sends a small request whose reply says nothing. It only gives back, so it is not counted.</summary>
    public void Tell(CapabilityRequest request)
    {
        sandbox.Poll();
        _capabilities?.InvokeAsync(request, sandbox.CallToken)
            .ContinueWith(static failed => failed.Exception, default, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);
    }

    private JsValue OrRejection(Func<JsValue> makePromise)
    {
        JsValue error;
        try
        {
            return makePromise();
        }
        catch (JavaScriptException e)
        {
            error = e.Error;
        }

        // A stop looks like an error, and must not become a rejection.
        sandbox.Poll();
        var promise = sandbox.NewPromise();
        promise.Reject(error);
        return promise.Object;
    }

    private Task<CapabilityReply> Send(CapabilityRequest request, CancellationToken token)
    {
        sandbox.Poll();
        var size = SizeOf(request.Arguments, request.Data);
        if (!TryHold(size)) throw StopFor(CapabilityReply.OverMemory(sandbox.Settings.MemoryLimit));
        return ExchangeAsync(_capabilities ??= connect(), request, size, token);
    }

    private async Task<CapabilityReply> ExchangeAsync(
        ICapabilities capabilities, CapabilityRequest request, long requestSize, CancellationToken token)
    {
        var reply = await capabilities.InvokeAsync(request, token).ConfigureAwait(false);
        Interlocked.Add(ref _inTransit, -requestSize);
        return TryHold(SizeOf(reply.Values, reply.Data)) ? reply : CapabilityReply.OverMemory(sandbox.Settings.MemoryLimit);
    }

    private JsValue Deliver(PlannedOperation operation, Task<CapabilityReply> exchange)
    {
        sandbox.CheckLimits();

        // The timer behind the call's token may fire a little before the deadline.
        while (exchange.IsCanceled && sandbox.CallToken.IsCancellationRequested)
        {
            Thread.Sleep(1);
            sandbox.CheckLimits();
        }

        if (!exchange.IsCompletedSuccessfully)
        {
            throw sandbox.Stop(
                new JailPermissionException("The host could not finish an operation for the call.", exchange.Exception?.InnerException));
        }

        var reply = exchange.Result;
        if (reply.Outcome is Outcome.Denied or Outcome.OverLimit) throw StopFor(reply);
        var size = SizeOf(reply.Values, reply.Data);
        Interlocked.Add(ref _inTransit, -size);
        sandbox.Reserve(size);
        if (reply.Outcome == Outcome.Done || operation.Tolerates?.Invoke(reply.Values[0]) == true) return operation.Convert(reply);
        var isTypeError = reply.Values[0].StartsWith("ERR_", StringComparison.Ordinal);
        throw sandbox.CodedError(isTypeError ? sandbox.Intrinsics.TypeError : sandbox.Intrinsics.Error, reply.Values[0], reply.Values[1]);
    }

    private Exception StopFor(CapabilityReply reply) => reply.Values switch
    {
        [var option, var message] => sandbox.StopAtLimit(
            option == nameof(JailPermissions.MaxWriteSize) ? JailErrorKind.Output : JailErrorKind.Memory, option, message),
        var denial => sandbox.Stop(new JailPermissionException(denial[0])),
    };

    private bool TryHold(long bytes) => Interlocked.Add(ref _inTransit, bytes) <= sandbox.Settings.MemoryLimit;

    private static long SizeOf(IReadOnlyList<string> texts, byte[] data) =>
        data.Length + texts.Sum(text => ((long)text.Length * sizeof(char)) + MessageOverhead);
}
