namespace Jailed.HostValues;

/// <summary>
/// One pass over an async sequence. A script may ask for several steps at once and a .NET enumerator allows one, so
/// each request waits for the one before.
/// </summary>
internal sealed class AsyncCursor(IAsyncEnumerator<object?> items)
{
    /// <summary>What a step gives when the sequence has no more items.</summary>
    public static readonly object End = new();

    public static readonly AsyncAccess StepAccess = AsyncAccess.ForTask(typeof(Task<object?>))!;

    private Task _last = Task.CompletedTask;

    public Task<object?> NextAsync() => Enqueue(close: false);

    /// <summary>Disposes the host's enumerator, once, and gives <see cref="End"/>.</summary>
    public Task<object?> CloseAsync() => Enqueue(close: true);

    private Task<object?> Enqueue(bool close)
    {
        var step = StepAsync(_last, close);
        _last = step;
        return step;
    }

    // The enumerator is a compiler's iterator, which stays quiet after its end, its failure or its disposal.
    private async Task<object?> StepAsync(Task previous, bool close)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (close)
        {
            await items.DisposeAsync().ConfigureAwait(false);
            return End;
        }

        return await items.MoveNextAsync().ConfigureAwait(false) ? items.Current : End;
    }
}
