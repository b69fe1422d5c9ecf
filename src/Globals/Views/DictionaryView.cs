using Jailed.HostValues;
using Jint.Native;
using Jint.Native.Object;

namespace Jailed.Globals;

/// <summary>A dictionary, as an object with exactly its keys.</summary>
internal sealed class DictionaryView(HostBridge bridge, object target, HostType type, in Place place) : HostView(bridge, target, type.AsData, place)
{
    private const int EntrySize = 96;

    private readonly DictionaryAccess _access = type.Dictionary!;
    private readonly bool _isOrdinal = type.Dictionary!.IsOrdinal(target);
    private Dictionary<string, object>? _keysByName;
    private (int Count, int HostCalls) _keysAsOf;

    public override bool IsImmutable => Shape.Callable.Count == 0 && IsReadOnly;

    private bool IsReadOnly => Bridge.Gate.Run(this, static view => view._access.IsReadOnly(view.Target), Place);

    private int Count => Bridge.Gate.Run(this, static view => view._access.Count(view.Target), Place);

    protected override bool TryRead(JsValue key, out JsValue value)
    {
        var name = key.ToString();
        var place = PlaceOf(name);
        var (found, entry) = (_isOrdinal ? name : FindKey(name)) is { } hostKey ? Lookup(hostKey, place) : default;
        value = !found ? Undefined : _isOrdinal ? Bridge.ToScript(entry, place) : Bridge.ReadToScript(entry, place);
        return found;
    }

    protected override OwnPropertyProbe Probe(JsValue key) => FindKey(key.ToString()) is null ? OwnPropertyProbe.Missing : OwnPropertyProbe.Enumerable;

    protected override List<JsValue> Keys() => InKeyOrder(ReadKeys().Select(entry => entry.Key));

    protected override void Write(JsValue key, JsValue value)
    {
        var name = key.ToString();
        var place = PlaceOf(name);
        var known = FindKey(name);
        var hostKey = IsReadOnly ? throw Refusal(key, "the host's dictionary is read-only")
            : known ?? _access.KeyFor(name) ?? throw Refusal(key, $"the key does not convert to {TypeNames.Of(_access.KeyType)}");
        var converted = ToHost(key, value, _access.ValueType, known is null ? null : Lookup(known, place).Value);
        Bridge.Resources.Hold(known is null ? EntrySize + SizeOf(name) : 0);
        Bridge.Gate.Run((_access, Target, hostKey, converted), static write => write._access.Set(write.Target, write.hostKey, write.converted), place);
        _keysByName = known is null ? null : _keysByName;
    }

    protected override void Remove(JsValue key)
    {
        var name = key.ToString();
        var hostKey = IsReadOnly ? throw Refusal(key, "the host's dictionary is read-only") : FindKey(name)!;
        var removed = Lookup(hostKey, Place).Value;
        Bridge.Gate.Run((_access, Target, hostKey), static write => write._access.Remove(write.Target, write.hostKey), PlaceOf(name));
        Bridge.Resources.Hold(-EntrySize - SizeOf(name) - SizeOf(removed));
        _keysByName = null;
    }

    private Place PlaceOf(string name) => Place.Child(this, name, name.GetHashCode() & int.MaxValue);

    private (bool Found, object? Value) Lookup(object key, in Place place)
    {
        static (bool, object?) TryGet((DictionaryView View, object Key) at) => (at.View._access.TryGet(at.View.Target, at.Key, out var value), value);
        return _isOrdinal ? Bridge.Gate.Read((this, key), TryGet, place) : Bridge.Gate.Run((this, key), TryGet, place);
    }

    // Where keys are objects, a name may be of the wrong type for the comparer. The list of keys then decides.
    private bool Contains(object key) =>
        Bridge.Gate.TryRun((_access, Target, key), static at => at._access.Contains(at.Target, at.key), out var found) is { } failure && _access.KeyType != typeof(object)
            ? throw Bridge.Gate.ToScript(failure, Place)
            : found;

    /// <summary>The key that has exactly this name. All the keys are read only when one lookup cannot tell.</summary>
    private object? FindKey(string name)
    {
        if (_access.KeyFor(name) is { } key && Contains(key))
        {
            var mayIgnoreCase = !_isOrdinal && key is string && OtherCase(name) is var other && other != name && Contains(other);
            return !mayIgnoreCase || KeysByName().ContainsKey(name) ? key : null;
        }

        // These keys cannot be worked out from their names.
        return _access.KeyType == typeof(object) || _access.KeyType == typeof(DateTime) ? KeysByName().GetValueOrDefault(name) : null;
    }

    private static string OtherCase(string name) => name.Any(char.IsLower) ? name.ToUpperInvariant() : name.ToLowerInvariant();

    private Dictionary<string, object> KeysByName()
    {
        var now = (Count, Bridge.HostCalls);
        if (_keysByName is null || _keysAsOf != now)
        {
            (_keysByName, _keysAsOf) = (new(ReadKeys()), now);
        }

        return _keysByName;
    }

    private IEnumerable<KeyValuePair<string, object>> ReadKeys()
    {
        var count = Count;
        Sandbox.Reserve((double)EntrySize * count);
        var keys = Bridge.Gate.Run((_access, Target, count), static source => source._access.Keys(source.Target).Take(source.count).ToList(), Place);

        // 1 and "1" are two keys with one name.
        var seen = _access.KeyType == typeof(string) ? null : new HashSet<string>();
        foreach (var key in keys)
        {
            Sandbox.Poll();
            if (key is not null && Scalars.KeyText(key) is { } name && seen?.Add(name) != false)
            {
                yield return new(name, key);
            }
        }
    }
}
