namespace Jailed.Globals;

/// <summary>
/// Feeds one of the framework's decompressing streams. Those take an input that stops short for a whole one, and do not tell
/// where their data ended. Both show in how they read: they ask for more only while they need it.
/// </summary>
/// <param name="sandbox">It is polled at each reading, since input may give no output.</param>
/// <param name="input">The compressed data, and whatever follows it.</param>
/// <param name="slowFrom">From here on it gives one byte at a time.</param>
internal sealed class InflaterInput(Sandbox sandbox, ReadOnlyMemory<byte> input, int slowFrom) : MemoryStream
{
    /// <summary>Where the last reading began.</summary>
    public int LastStart { get; private set; }

    public int Given { get; private set; }

    public bool RanOut { get; private set; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        sandbox.Poll();
        RanOut = Given == input.Length;
        var count = RanOut ? 0 : Math.Min(buffer.Length, Math.Max(slowFrom - Given, 1));
        input.Span.Slice(Given, count).CopyTo(buffer);
        (LastStart, Given) = (Given, Given + count);
        return count;
    }
}
