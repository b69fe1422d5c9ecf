using System.Globalization;
using Jailed.Engines;

namespace Jailed.Globals;

/// <summary>What the host holds on the script's behalf: memory that no walk of the engine finds, and enumerators to dispose.</summary>
internal sealed class HostResources(Sandbox sandbox) : IHoldsHostData
{
    // A guess at an enumerator and its state.
    public const int OpenEnumeratorSize = 1024;

    private HashSet<Func<ValueTask>>? _open;
    private long _held;

    /// <summary>Counts bytes that the script has handed to the host, or with a negative number, taken back.</summary>
    public void Hold(long bytes)
    {
        _held += bytes;
        if (_held > sandbox.Settings.MemoryLimit)
        {
            throw OverLimit("What the script has handed to the host");
        }
    }

    public Exception OverLimit(string what) => sandbox.StopAtLimit(
        JailErrorKind.Memory,
        nameof(Settings.MemoryLimit),
        string.Create(CultureInfo.InvariantCulture, $"{what} takes more than the MemoryLimit of {sandbox.Settings.MemoryLimit:N0} bytes."));

    /// <summary>Runs <paramref name="close"/> at the call's end, unless <see cref="Closed"/> is told first.</summary>
    public void Opened(Func<ValueTask> close)
    {
        if (_open is null)
        {
            _open = [];
            sandbox.OnEnd(CloseAllAsync);
        }

        _open.Add(close);
        Hold(OpenEnumeratorSize);
    }

    public void Closed(Func<ValueTask> close) => _held -= _open?.Remove(close) == true ? OpenEnumeratorSize : 0;

    public void AtEnd(Action action) => sandbox.OnEnd(() =>
    {
        action();
        return default;
    });

    // All at once, so that one which hangs or throws does not keep the others open.
    private ValueTask CloseAllAsync() => new(Task.WhenAll(_open!.ToList().Select(async close => await close().ConfigureAwait(false))));
}
