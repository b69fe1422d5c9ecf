using System.Buffers;

namespace Jailed.Capabilities;

/// <summary>Feeds a program its input and gathers its two outputs, keeping what has arrived if it is told to stop.</summary>
internal sealed class ProgramPipes(int maxBuffer, Intake intake)
{
    private readonly TaskCompletionSource _overflow = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ArrayBufferWriter<byte> _output = new();
    private readonly ArrayBufferWriter<byte> _errors = new();
    private long _size;

    /// <summary>Completes when the outputs together pass the script's <c>maxBuffer</c>, and fails when they pass a host's limit.</summary>
    public Task Overflow => _overflow.Task;

    public ReadOnlySpan<byte> Output => _output.WrittenSpan;

    public ReadOnlySpan<byte> Errors => _errors.WrittenSpan;

    public Task ExchangeAsync(IRunningProgram program, byte[] input, CancellationToken stop) => Task.WhenAll(
        GatherAsync(program.Output, _output, stop),
        GatherAsync(program.Errors, _errors, stop),
        FeedAsync(program.Input, input, stop));

    private async Task GatherAsync(Stream pipe, ArrayBufferWriter<byte> content, CancellationToken stop)
    {
        // A program that never pauses would otherwise keep the caller in this loop.
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        using var chunk = MemoryPool<byte>.Shared.Rent(1 << 16);
        try
        {
            while (await pipe.ReadAsync(chunk.Memory, stop).ConfigureAwait(false) is > 0 and var count)
            {
                // Reading goes on, so that a full pipe does not keep the program from acting on its signal.
                if (Overflow.IsCompleted) continue;
                intake.Add(count);
                content.Write(chunk.Memory.Span[..count]);
                if (maxBuffer > 0 && Interlocked.Add(ref _size, count) > maxBuffer) _overflow.TrySetResult();
            }
        }
        catch (EarlyReplyException e)
        {
            _overflow.TrySetException(e);
        }
        catch (OperationCanceledException)
        {
            // What has arrived is kept.
        }
    }

    private static async Task FeedAsync(Stream pipe, byte[] input, CancellationToken stop)
    {
        try
        {
            await using (pipe.ConfigureAwait(false)) await pipe.WriteAsync(input, stop).ConfigureAwait(false);
        }
        catch (Exception e) when (e is IOException or OperationCanceledException)
        {
            // A program need not read its input.
        }
    }
}
