using System.Collections.Concurrent;

namespace Jailed.Capabilities;

/// <summary>
/// One call's HTTP requests, by the numbers that the call gave them. Invariant: each that is listed has an operation pending or
/// holds one of the turns, so their count is bounded.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class HttpExchanges(NetworkGrant grant, TransferBudget budget)
{
    public const int MaxParallel = 16;
    private readonly SemaphoreSlim _turns = new(MaxParallel);
    private readonly ConcurrentDictionary<int, HttpExchange> _open = [];

    public static bool Serves(Operation operation) =>
        operation is Operation.Fetch or Operation.Http or Operation.ReadBody or Operation.Abort;

    /// <summary>A request is listed before this returns, so that an abort which follows finds it.</summary>
    public async Task<CapabilityReply> InvokeAsync(CapabilityRequest request, CancellationToken token)
    {
        var number = request.Arguments is [var first, ..] ? RequestWords.Number(first) : throw RequestWords.Malformed();
        if (request.Operation == Operation.Abort)
        {
            if (_open.TryRemove(number, out var aborted)) aborted.Abort();
            return CapabilityReply.Done();
        }

        var exchange = request.Operation == Operation.ReadBody ? _open.GetValueOrDefault(number) : Open(number, request, token);
        if (exchange is null) return HttpFailures.Aborted;
        var reply = await exchange.NextAsync().ConfigureAwait(false);
        if (!BodyPiece.HasMore(reply)) _open.TryRemove(KeyValuePair.Create(number, exchange));
        return reply;
    }

    private HttpExchange Open(int number, CapabilityRequest request, CancellationToken token)
    {
        var exchange = new HttpExchange(new(grant, request), _turns, budget, token);
        return _open.TryAdd(number, exchange) ? exchange : throw RequestWords.Malformed();
    }
}
