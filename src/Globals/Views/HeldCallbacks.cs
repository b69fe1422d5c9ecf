using Jailed.Engines;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>Shows the meter the functions that the host still holds as delegates, since their closures are the script's memory.</summary>
internal sealed class HeldCallbacks : IHoldsHostData
{
    private readonly List<WeakReference> _given = [];

    /// <summary>Only the meter reads this.</summary>
    private readonly List<JsValue> _held = [];

    /// <summary>In a worker, which holds callbacks on the host's behalf: lets go of those that the host has dropped.</summary>
    public Action<bool>? Sweep { get; set; }

    public void Add(ScriptFunctionCallback callback)
    {
        if (_given.Count == _given.Capacity)
        {
            _given.RemoveAll(weak => !weak.IsAlive);
            _given.EnsureCapacity(2 * _given.Count);
        }

        _given.Add(new(callback));
    }

    /// <summary>Whether a full collection could show that the host has dropped some of those last counted.</summary>
    public bool MayBeStale => _held.Count > 0;

    public void PrepareToMeasure(bool collectsAll)
    {
        _held.Clear();
        Sweep?.Invoke(collectsAll);
        if (_given.Exists(weak => weak.IsAlive))
        {
            // Most callbacks are dropped when the method returns, and only a collection can tell which.
            GC.Collect(collectsAll ? GC.MaxGeneration : 1);
            _held.AddRange(_given.Select(weak => (weak.Target as ScriptFunctionCallback)?.Function).OfType<JsValue>());
        }
    }
}
