namespace Jailed.Capabilities;

/// <summary>
/// Carries out one call's operations in the host. A request may come from a worker that was taken over, so none is trusted.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class HostCapabilities(JailPermissions permissions, long memoryLimit) : ICapabilities
{
    public const int MaxParallelFetches = 16;

    // Files and programs take turns, which keeps them in order and ties up one thread at most.
    private readonly SemaphoreSlim _localTurn = new(1);
    private readonly SemaphoreSlim _networkTurns = new(MaxParallelFetches);
    private readonly Grants _grants = Grants.Of(permissions);
    private readonly TransferBudget _budget = new(permissions, memoryLimit);

    public async Task<CapabilityReply> InvokeAsync(CapabilityRequest request, CancellationToken cancellationToken)
    {
        var turn = request.Operation == Operation.Fetch ? _networkTurns : _localTurn;
        await turn.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            using var intake = _budget.StartIntake();
            return await CarryOutAsync(request, intake, cancellationToken).ConfigureAwait(false);
        }
        catch (EarlyReplyException e)
        {
            return e.Reply;
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task<CapabilityReply> CarryOutAsync(CapabilityRequest request, Intake intake, CancellationToken token) => request switch
    {
        { Operation: Operation.Fetch, Arguments: [var url, var method, var redirect, ..] arguments } when arguments.Count % 2 == 1 =>
            await new HttpFetch(_grants.Network, intake, token).SendAsync(url, method, redirect, arguments.Skip(3), request.Data)
                .ConfigureAwait(false),
        { Operation: Operation.Run } =>
            await ProgramRun.RunAsync(ProgramRequest.From(request, _grants.PathOf), intake, token).ConfigureAwait(false),
        _ => await new FileOperations(_grants.Read, _grants.Write, _budget, intake, token).CarryOutAsync(request).ConfigureAwait(false),
    };
}
