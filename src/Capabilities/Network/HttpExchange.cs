namespace Jailed.Capabilities;

/// <summary>
/// One request, from its wait for a turn to the end of its response. It gives the head, and then a piece of the body each time
/// that it is asked. Invariant: its turn, its connection and its bytes are given back before its last reply, and at the call's end.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design", "CA1001", Justification = "A token source without a timer and a semaphore without a wait handle hold nothing.")]
internal sealed class HttpExchange(HttpFetch fetch, SemaphoreSlim turns, TransferBudget budget, CancellationToken callToken)
{
    /// <summary>A handler of the host's may not heed its token. After this long it keeps its turn, but the script goes on.</summary>
    private static readonly TimeSpan AbortGrace = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource _cancellation = new();
    private readonly SemaphoreSlim _demand = new(0);
    private TaskCompletionSource<CapabilityReply>? _wanted;
    private Task<CapabilityReply>? _transfer;

    public async Task<CapabilityReply> NextAsync()
    {
        var wanted = new TaskCompletionSource<CapabilityReply>(TaskCreationOptions.RunContinuationsAsynchronously);
        if (Interlocked.CompareExchange(ref _wanted, wanted, null) is not null) throw RequestWords.Malformed();
        var isFirst = _transfer is null;
        if (!isFirst) _demand.Release();
        var transfer = _transfer ??= Task.Run(RunAsync, CancellationToken.None);

        var reply = await Task.WhenAny(wanted.Task, transfer).Unwrap().WaitAsync(callToken).ConfigureAwait(false);
        callToken.ThrowIfCancellationRequested();

        // The caller stops counting the request at the first reply.
        if (isFirst && !transfer.IsCompleted && !budget.TryHoldUntil(transfer, fetch.Size))
        {
            Abort();
            return budget.OverMemory;
        }

        Volatile.Write(ref _wanted, null);
        return reply;
    }

    public void Abort() => _ = AbortAsync();

    private async Task AbortAsync()
    {
        // Cancelling runs the callbacks of the host's handler, which must neither run on the script's thread nor fail the call.
        var cancelling = _cancellation.CancelAsync();
        await Task.WhenAny(_transfer ?? cancelling, Task.Delay(AbortGrace, callToken)).ConfigureAwait(false);
        if (_transfer is not { IsCompleted: true }) Volatile.Read(ref _wanted)?.TrySetResult(HttpFailures.Aborted);
        await cancelling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task<CapabilityReply> RunAsync()
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(callToken, _cancellation.Token);
        var hasTurn = false;
        try
        {
            await turns.WaitAsync(ending.Token).ConfigureAwait(false);
            hasTurn = true;
            return await TransferAsync(ending.Token).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            return ending.IsCancellationRequested ? HttpFailures.Aborted : HttpFailures.Explain(e);
        }
        finally
        {
            if (hasTurn) turns.Release();
        }
    }

    private async Task<CapabilityReply> TransferAsync(CancellationToken token)
    {
        using var intake = budget.StartIntake();
        using var response = await fetch.SendAsync(token).ConfigureAwait(false);
        var head = fetch.HeadOf(response);
        var body = new ResponseBody(await response.Content.ReadAsStreamAsync(token).ConfigureAwait(false), intake, token);
        var piece = fetch.IsPlain ? BodyPiece.NoneYet : await body.StartAsync(HttpFetch.HasLength(response)).ConfigureAwait(false);
        var reply = piece.ToReply(head);
        while (!piece.IsLast)
        {
            intake.HandOver();
            Volatile.Read(ref _wanted)?.TrySetResult(reply);
            (piece, reply) = (BodyPiece.NoneYet, null);
            await _demand.WaitAsync(token).ConfigureAwait(false);
            piece = await body.NextAsync().ConfigureAwait(false);
            reply = piece.ToReply([]);
        }

        return reply;
    }
}
