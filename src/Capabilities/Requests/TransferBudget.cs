using System.Buffers;

namespace Jailed.Capabilities;

/// <summary>Counts the bytes that one call's operations write, and those that they hold in the host at one time. Thread-safe.</summary>
internal sealed class TransferBudget(JailPermissions permissions, long memoryLimit)
{
    private long _written;
    private long _held;

    public CapabilityReply OverMemory => CapabilityReply.OverMemory(memoryLimit);

    public Intake StartIntake() => new(this, permissions.MaxReadSize);

    public void Write(long bytes)
    {
        if (Interlocked.Add(ref _written, bytes) > permissions.MaxWriteSize)
        {
            throw new EarlyReplyException(CapabilityReply.OverLimit(
                nameof(permissions.MaxWriteSize),
                $"The call writes more than Permissions.MaxWriteSize, which is {permissions.MaxWriteSize} bytes."));
        }
    }

    public void Hold(long bytes)
    {
        if (Interlocked.Add(ref _held, bytes) > memoryLimit) throw new EarlyReplyException(OverMemory);
    }

    /// <summary>False if that is more than the call may hold.</summary>
    public bool TryHoldUntil(Task end, long bytes)
    {
        var held = Interlocked.Add(ref _held, bytes);
        end.ContinueWith(_ => Release(bytes), default, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        return held <= memoryLimit;
    }

    public void Release(long bytes) => Interlocked.Add(ref _held, -bytes);
}

/// <summary>What one operation takes in, counted as it arrives. Thread-safe.</summary>
internal sealed class Intake(TransferBudget budget, int maxSize) : IDisposable
{
    private long _size;
    private long _held;

    public void Add(long bytes)
    {
        var size = Interlocked.Add(ref _size, bytes);
        Interlocked.Add(ref _held, bytes);
        budget.Hold(bytes);
        if (size > maxSize)
        {
            throw new EarlyReplyException(CapabilityReply.OverLimit(
                nameof(JailPermissions.MaxReadSize),
                $"What the call reads is larger than Permissions.MaxReadSize, which is {maxSize} bytes."));
        }
    }

    /// <summary>Reads to the end. A stated length is no guide: files grow, and servers compress and lie.</summary>
    public async Task<byte[]> ReadAsync(Stream stream, CancellationToken token)
    {
        using var content = new MemoryStream();
        using var chunk = MemoryPool<byte>.Shared.Rent(1 << 16);
        while (await stream.ReadAsync(chunk.Memory, token).ConfigureAwait(false) is > 0 and var count)
        {
            Add(count);
            content.Write(chunk.Memory.Span[..count]);
        }

        return content.ToArray();
    }

    /// <summary>What has come so far is no longer held here. It still counts towards the size.</summary>
    public void HandOver() => budget.Release(Interlocked.Exchange(ref _held, 0));

    public void Dispose() => HandOver();
}
