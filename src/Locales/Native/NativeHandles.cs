namespace Jailed.Locales;

/// <summary>ICU's objects that are closed together, by their owner and never by a finalizer.</summary>
internal sealed unsafe class NativeHandles : IDisposable
{
    private static int _openCount;
    private readonly Stack<(nint Handle, nint Close)> _handles = new();

    public delegate nint Opener(ref Status status);

    /// <summary>How many are open in the whole process.</summary>
    public static int OpenCount => Volatile.Read(ref _openCount);

    public nint Open(Opener open, delegate* unmanaged<nint, void> close)
    {
        Status status = default;
        var handle = open(ref status);
        if (handle != 0)
        {
            _handles.Push((handle, (nint)close));
            Interlocked.Increment(ref _openCount);
        }

        status.Check();
        return handle;
    }

    public nint Open(delegate* unmanaged<ref Status, nint> open, delegate* unmanaged<nint, void> close) =>
        Open((ref status) => open(ref status), close);

    public void Dispose()
    {
        while (_handles.TryPop(out var each))
        {
            ((delegate* unmanaged<nint, void>)each.Close)(each.Handle);
            Interlocked.Decrement(ref _openCount);
        }
    }
}
