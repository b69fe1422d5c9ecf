namespace Jailed.Engines;

/// <summary>Counts a value as held by the script for the length of a <c>using</c> block.</summary>
internal readonly ref struct Pin
{
    private readonly Stack<object> _pinned;

    public Pin(MeteredEngine call, object value) => (_pinned = call.Pinned).Push(value);

    public void Dispose() => _pinned.Pop();
}
