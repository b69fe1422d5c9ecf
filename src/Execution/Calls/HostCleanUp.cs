namespace Jailed.Execution;

/// <summary>What the host is owed when a call ends: a cancelled token and disposed enumerators.</summary>
internal static class HostCleanUp
{
    /// <summary>Never fails, since the call's outcome is settled, and stops waiting at the call's deadline.</summary>
    public static async Task RunAsync(CancellationTokenSource? callToken, List<Func<ValueTask>>? cleanUps, long deadline)
    {
        var all = Task.WhenAll([Quietly(() => Cancel(callToken)), .. cleanUps?.Select(Quietly) ?? []]);
        if (!all.IsCompleted) await all.WaitAsync(EventQueue.DelayUntil(deadline)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static ValueTask Cancel(CancellationTokenSource? callToken)
    {
        using (callToken) callToken?.Cancel();
        return default;
    }

    private static async Task Quietly(Func<ValueTask> cleanUp)
    {
        try
        {
            await cleanUp().ConfigureAwait(false);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // There is nobody left to tell.
        }
    }
}
