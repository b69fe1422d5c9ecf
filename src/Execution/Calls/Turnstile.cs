namespace Jailed.Execution;

/// <summary>
/// Lets one thread at a time into an engine. A turn that is inside a host method lets others in, and goes on only
/// once they have all left, because they share Jint's stack of contexts with it.
/// </summary>
internal sealed class Turnstile(bool isTaken)
{
    private readonly object _gate = new();
    private bool _isTaken = isTaken;
    private int _depth = 1;

    /// <summary>Starts a callback's turn.</summary>
    public void Enter()
    {
        lock (_gate)
        {
            while (_isTaken) Monitor.Wait(_gate);
            (_isTaken, _depth) = (true, _depth + 1);
        }
    }

    /// <summary>Starts a turn of the event loop, which never runs inside another.</summary>
    public void EnterAlone()
    {
        lock (_gate)
        {
            while (_depth > 0) Monitor.Wait(_gate);
            (_isTaken, _depth) = (true, 1);
        }
    }

    public void Exit()
    {
        lock (_gate)
        {
            (_isTaken, _depth) = (false, _depth - 1);
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>Lets others in, and returns what <see cref="Reclaim"/> needs.</summary>
    public int Release()
    {
        lock (_gate)
        {
            _isTaken = false;
            Monitor.PulseAll(_gate);
            return _depth;
        }
    }

    public void Reclaim(int depth)
    {
        lock (_gate)
        {
            while (_isTaken || _depth != depth) Monitor.Wait(_gate);
            _isTaken = true;
        }
    }
}
