using Jailed.Execution;

namespace Jailed.Workers;

/// <summary>Takes a call to a worker, and to another if that one turns out to have died before any of the script ran.</summary>
internal sealed class WorkerDispatch(WorkerFleet fleet, FunctionDefinition definition)
{
    /// <summary>Every idle worker may be dead. Past that, it is the call that kills them.</summary>
    private const int SpareAttempts = 3;

    public async ValueTask<CallOutcome> RunAsync(CallRequest request)
    {
        try
        {
            // Made once, so that no getter of the host's runs twice.
            var served = new ServedCall(request);
            var input = Input(served);
            for (var attempt = 1; ; attempt++)
            {
                var worker = await fleet.LeaseAsync(request.Cancellation).ConfigureAwait(false);
                var (outcome, isFinal) = await RunOnAsync(worker, served, input).ConfigureAwait(false);
                if (isFinal || outcome.Failure is not JailWorkerException || attempt == fleet.Size + SpareAttempts) return outcome;
            }
        }
        catch (Exception e) when (e is JailException or OperationCanceledException)
        {
            return Failed(e);
        }
    }

    /// <summary>The parcel with the arguments and the globals.</summary>
    public MessageWriter Input(ServedCall served)
    {
        using var turn = served.Turn.EnterScope();
        var (request, parcel) = (served.Request, new ParcelWriter(new(default), served));
        var asArgument = new Finding { IsWritable = !served.Settings.ReadOnlyArguments };
        var asGlobal = new Finding { IsWritable = !served.Settings.ReadOnlyGlobals };
        foreach (var argument in request.Arguments) parcel.Given(argument, asArgument);
        foreach (var name in definition.UsedGlobals)
        {
            parcel.Value(ServedCall.Try(() => request.Globals.Read(served, name)), asGlobal, isGlobal: true);
        }

        return parcel.Finish();
    }

    /// <summary>The worker goes back to its fleet by itself.</summary>
    public async Task<(CallOutcome Outcome, bool IsFinal)> RunOnAsync(WorkerProcess worker, ServedCall served, MessageWriter input)
    {
        var (request, memoryLimit) = (served.Request, served.Settings.MemoryLimit);
        var key = CachedFunctions.KeyOf(definition, request.WantsProfile);
        if (!worker.Functions.Contains(key))
        {
            var defining = worker.DefineAsync(worker.Functions.Add(definition, request.WantsProfile, memoryLimit));
            await ((Task)defining.WaitAsync(request.Cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (request.Cancellation.IsCancellationRequested)
            {
                _ = defining.ContinueWith(_ => worker.Release(), TaskScheduler.Default);
                return (Failed(new OperationCanceledException(request.Cancellation)), true);
            }

            if (await defining.ConfigureAwait(false) is { } failure)
            {
                worker.Functions.Remove(key);
                worker.Release();
                return (Failed(failure), !worker.HasEnded);
            }
        }

        using var call = new WorkerCall(worker, served);
        var heapCap = worker.Functions.HeapCapFor(memoryLimit);
        var start =
            new StartCall(key, heapCap, request.HasTypedResult, request.WantsProfile, request.Arguments.Length, definition.UsedGlobals);
        return (await call.RunAsync(start.Write().Append(input)).ConfigureAwait(false), call.HasStarted);
    }

    private static CallOutcome Failed(Exception failure) => new(null, failure, null, new());
}
