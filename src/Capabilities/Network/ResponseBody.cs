namespace Jailed.Capabilities;

/// <summary>Reads a response's body in pieces, and counts it as it arrives.</summary>
internal sealed class ResponseBody(Stream stream, Intake intake, CancellationToken token)
{
    // Most bodies arrive within these times, and then need no second reply. One without a length may be a feed of events.
    private static readonly TimeSpan WaitWithLength = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan WaitWithoutLength = TimeSpan.FromMilliseconds(20);

    // Not from a pool, since a read may still be under way when the exchange ends.
    private readonly byte[] _buffer = new byte[1 << 15];
    private Task<int>? _read;

    private Task<int> Read => _read ??= StartRead();

    /// <summary>The whole body if it comes soon, and otherwise what has come.</summary>
    public async Task<BodyPiece> StartAsync(bool hasLength)
    {
        using var content = new MemoryStream();
        using var patience = new CancellationTokenSource(hasLength ? WaitWithLength : WaitWithoutLength);
        while (true)
        {
            await ((Task)Read).WaitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!Read.IsCompleted) return new(content.ToArray(), IsLast: false);
            if (!await TakeAsync(content).ConfigureAwait(false)) return new(content.ToArray(), IsLast: true);
        }
    }

    /// <summary>Waits for bytes or the end, and adds what else is there. A failure behind those bytes is left for the next time.</summary>
    public async Task<BodyPiece> NextAsync()
    {
        using var content = new MemoryStream();
        bool hasMore;
        do hasMore = await TakeAsync(content).ConfigureAwait(false);
        while (hasMore && Read.IsCompletedSuccessfully);
        return new(content.ToArray(), IsLast: !hasMore);
    }

    /// <summary>False at the end.</summary>
    private async Task<bool> TakeAsync(MemoryStream content)
    {
        token.ThrowIfCancellationRequested();
        var count = await Read.ConfigureAwait(false);
        _read = null;
        intake.Add(count);
        content.Write(_buffer, 0, count);
        return count > 0;
    }

    private Task<int> StartRead()
    {
        var read = stream.ReadAsync(_buffer, token).AsTask();

        // After an abort nobody awaits it.
        read.ContinueWith(static failed => failed.Exception, default, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);
        return read;
    }
}

/// <summary>The next bytes of a response.</summary>
internal sealed record BodyPiece(byte[] Bytes, bool IsLast)
{
    private const string More = "more";

    public static BodyPiece NoneYet { get; } = new([], IsLast: false);

    public static bool HasMore(CapabilityReply reply) => reply is { Outcome: Outcome.Done, Values: [More, ..] };

    public CapabilityReply ToReply(IReadOnlyList<string> head) => new(Outcome.Done, [IsLast ? "" : More, .. head], Bytes);
}
