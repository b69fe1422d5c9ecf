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
            var objects = new HostObjects(request.Function.Settings.MemoryLimit);
            var input = Input(request, objects);
            for (var attempt = 1; ; attempt++)
            {
                var worker = await fleet.LeaseAsync(request.Cancellation).ConfigureAwait(false);
                var (outcome, isFinal) = await RunOnAsync(worker, request, objects, input).ConfigureAwait(false);
                if (isFinal || outcome.Failure is not JailWorkerException || attempt == fleet.Size + SpareAttempts) return outcome;
            }
        }
        catch (Exception e) when (e is JailException or OperationCanceledException)
        {
            return Failed(e);
        }
    }

    public MessageWriter Input(CallRequest request, HostObjects objects)
    {
        var usedGlobals = definition.UsedGlobals;
        var input = new MessageWriter(default).Bool(request.HasTypedResult).Bool(request.WantsProfile).Int(request.Arguments.Length).Texts(usedGlobals);
        var data = new DataWriter(input, objects);
        foreach (var argument in request.Arguments) data.Held(argument, isGlobal: false);
        foreach (var name in usedGlobals) data.Held(HostCode.Try(() => request.Globals.Read(name)), isGlobal: true);
        return data.Finish();
    }

    /// <summary>The worker goes back to its fleet by itself.</summary>
    public async Task<(CallOutcome Outcome, bool IsFinal)> RunOnAsync(WorkerProcess worker, CallRequest request, HostObjects objects, MessageWriter input)
    {
        var memoryLimit = definition.Settings.MemoryLimit;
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

        using var call = new RemoteCall(worker, request, objects);
        var message = new MessageWriter(MessageKind.Call).Long(key).Long(worker.Functions.HeapCapFor(memoryLimit)).Append(input);
        return (await call.RunAsync(message).ConfigureAwait(false), call.HasStarted);
    }

    private static CallOutcome Failed(Exception failure) => new(null, failure, null, new());
}
