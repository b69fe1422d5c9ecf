using System.Runtime.CompilerServices;
using Jint.Native;
using Jint.Native.Object;

namespace Jailed.Engines;

/// <summary>
/// What an object has beside its properties: its private members, and its value in each <c>WeakMap</c>. Jint keeps both in weak
/// tables, whose chains take the collector quadratic time, and no limit can stop a collection. Here they are plain references.
/// </summary>
internal sealed class HiddenState
{
    private const int LeastToPrune = 8;

    /// <summary>By the identity of each map, which does not keep that map alive.</summary>
    private Dictionary<WeakReference, JsValue>? _valuesByMap;
    private int _pruneAt = LeastToPrune;

    public Dictionary<PrivateName, PrivateElement>? PrivateMembers { get; set; }

    /// <summary>Of a <c>WeakMap</c>: what its keys know it by.</summary>
    public WeakReference? Identity { get; set; }

    /// <summary>Of a <c>WeakMap</c>: the values whose keys are symbols, which can be shared between calls.</summary>
    public Dictionary<JsValue, JsValue>? ValuesBySymbol { get; set; }

    public static HiddenState? Of(ObjectInstance owner) => Unsafe.As<HiddenState?>(owner._hiddenState);

    public static HiddenState Ensure(ObjectInstance owner) => Unsafe.As<HiddenState>(owner._hiddenState ??= new HiddenState());

    public JsValue? ValueIn(WeakReference map) => _valuesByMap?.GetValueOrDefault(map);

    public bool RemoveFrom(WeakReference map) => _valuesByMap?.Remove(map) == true;

    public void SetValueIn(WeakReference map, JsValue value)
    {
        (_valuesByMap ??= [])[map] = value;
        if (_valuesByMap.Count >= _pruneAt) ForgetCollectedMaps();
    }

    /// <summary>Returns whether it is still a key of any.</summary>
    public bool ForgetCollectedMaps()
    {
        if (_valuesByMap is null) return false;
        foreach (var map in _valuesByMap.Keys)
        {
            if (!map.IsAlive) _valuesByMap.Remove(map);
        }

        _pruneAt = Math.Max(LeastToPrune, 2 * _valuesByMap.Count);
        return _valuesByMap.Count > 0;
    }
}
