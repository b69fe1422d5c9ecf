namespace Jailed.Capabilities;

/// <summary>
/// Carries out one call's operations in the host. A request may come from a worker that was taken over, so none is trusted.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class HostCapabilities : ICapabilities
{
    // Files and programs take turns, which keeps them in order and ties up one thread at most.
    private readonly SemaphoreSlim _localTurn = new(1);
    private readonly Grants _grants;
    private readonly TransferBudget _budget;
    private readonly HttpExchanges _exchanges;

    public HostCapabilities(JailPermissions permissions, long memoryLimit)
    {
        (_grants, _budget) = (Grants.Of(permissions), new(permissions, memoryLimit));
        _exchanges = new(_grants.Network, _budget);
    }

    public async Task<CapabilityReply> InvokeAsync(CapabilityRequest request, CancellationToken cancellationToken)
    {
        try
        {
            var reply = HttpExchanges.Serves(request.Operation)
                ? _exchanges.InvokeAsync(request, cancellationToken)
                : InLocalTurnAsync(request, cancellationToken);
            return await reply.ConfigureAwait(false);
        }
        catch (EarlyReplyException e)
        {
            return e.Reply;
        }
    }

    private async Task<CapabilityReply> InLocalTurnAsync(CapabilityRequest request, CancellationToken token)
    {
        await _localTurn.WaitAsync(token).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            using var intake = _budget.StartIntake();
            var reply = request.Operation == Operation.Run
                ? ProgramRun.RunAsync(ProgramRequest.From(request, _grants.PathOf), intake, token)
                : new FileOperations(_grants.Read, _grants.Write, _budget, intake, token).CarryOutAsync(request);
            return await reply.ConfigureAwait(false);
        }
        finally
        {
            _localTurn.Release();
        }
    }
}
