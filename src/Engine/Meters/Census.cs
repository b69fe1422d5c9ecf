using System.Runtime.InteropServices;
using Jint;
using Jint.Native;

namespace Jailed.Engines;

/// <summary>
/// A weak list of all that one call makes. What is still there after a collection is held by that call, whatever other
/// threads have allocated. It slows each allocation, so it is kept only for a stretch that is under suspicion.
/// </summary>
internal sealed class Census
{
    /// <summary>Jint uses argument lists up to this length over and over.</summary>
    private const int LongestPooledList = 4;

    private static readonly Lock Gate = new();
    private static int _underWay;

    private readonly List<WeakGCHandle<object>> _made = new(1024);

    private Census()
    {
    }

    public static Census Begin()
    {
        lock (Gate)
        {
            _underWay++;
            Hooks.Allocating = static value => ScriptThread.Current.Running?.Memory.NoteAllocation(value);
        }

        return new();
    }

    public void Add(object value)
    {
        if (value is JsValue[] { Length: <= LongestPooledList }) return;
        if (_made.Count == _made.Capacity) MakeRoom();
        _made.Add(new(value));
    }

    public void ShowSurvivors(HeapWalker walker)
    {
        foreach (var handle in _made)
        {
            if (handle.TryGetTarget(out var value)) walker.Add(value);
        }
    }

    public void End()
    {
        foreach (var handle in _made) handle.Dispose();
        _made.Clear();
        lock (Gate)
        {
            if (--_underWay == 0) Hooks.Allocating = null;
        }
    }

    private static bool FreeIfDead(WeakGCHandle<object> handle)
    {
        if (handle.TryGetTarget(out _)) return false;
        handle.Dispose();
        return true;
    }

    /// <summary>At least half of the list is free afterwards, so that this costs a constant for each entry.</summary>
    private void MakeRoom()
    {
        _made.RemoveAll(FreeIfDead);
        _made.EnsureCapacity(2 * _made.Count);
    }
}
