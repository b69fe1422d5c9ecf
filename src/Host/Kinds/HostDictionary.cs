namespace Jailed.HostValues;

/// <summary>A dictionary, as an object with exactly its keys.</summary>
internal sealed class HostDictionary(object target, ObjectShape shape, DictionaryAccess access) : ReflectedObject(target, shape)
{
    public const int EntrySize = 96;

    private static readonly Refusal ReadOnly = new("the host's dictionary is read-only");

    private readonly bool _isOrdinal = access.IsOrdinal(target);
    private Dictionary<string, object>? _keysByName;
    private (int Count, int Changes) _keysAsOf;

    public DictionaryAccess Access { get; } = access;

    /// <summary>One more than fit in the call's memory, at which a listing that may have no end can stop.</summary>
    public static int MostEntries(HostCall call) => (int)Math.Min((call.Settings.MemoryLimit / EntrySize) + 1, int.MaxValue);

    public static HostKind? KindOf(Type type) => DictionaryAccess.For(type) is { } access
        ? new(HostForm.Dictionary, (_, value, shape) => new HostDictionary(value, shape, access))
        {
            Item = access.ValueType,
            TakesWrites = true,
        }
        : null;

    public override bool IsImmutable(HostCall call) => Shape.Methods.Count == 0 && IsReadOnly(call);

    public override int Count(HostCall call) => call.Run(this, static self => self.Access.Count(self.Target));

    public override IReadOnlyList<string> Keys(HostCall call) => [.. ReadKeys(call).Select(entry => entry.Key)];

    public override bool Has(HostCall call, string name) => FindKey(call, name) is not null;

    public override Reading Read(HostCall call, HostKey key) => Lookup(call, _isOrdinal ? key.Name : FindKey(call, key.Name!));

    public override object? Write(HostCall call, HostKey key, object? tree)
    {
        var known = FindKey(call, key.Name!);
        if (IsReadOnly(call)) return ReadOnly;
        if ((known ?? Access.KeyFor(key.Name!)) is not { } hostKey)
        {
            return new Refusal($"the key does not convert to {TypeNames.Of(Access.KeyType)}");
        }

        var value = ToWrite(call, tree, Access.ValueType, Lookup(call, known).Value);
        if (value is Mismatch) return value;
        call.Hold(known is null ? EntrySize + SizeOf(key.Name) : 0);
        call.Run(() => Access.Set(Target, hostKey, value));
        if (known is null) _keysByName = null;
        return null;
    }

    public override Refusal? Remove(HostCall call, HostKey key)
    {
        if (IsReadOnly(call)) return ReadOnly;
        if (FindKey(call, key.Name!) is not { } hostKey) return null;
        var removed = Lookup(call, hostKey).Value;
        call.Run(() => Access.Remove(Target, hostKey));
        call.Hold(-EntrySize - SizeOf(key.Name) - SizeOf(removed));
        _keysByName = null;
        return null;
    }

    private static string OtherCase(string name) => name.Any(char.IsLower) ? name.ToUpperInvariant() : name.ToLowerInvariant();

    private bool IsReadOnly(HostCall call) => call.Run(this, static self => self.Access.IsReadOnly(self.Target));

    private Reading Lookup(HostCall call, object? key)
    {
        if (key is null) return Reading.Missing;
        if (_isOrdinal) return Access.TryGet(Target, key, out var stored) ? Reading.Stored(stored) : Reading.Missing;
        var value = call.Run((Access, Target, key), static at => at.Access.TryGet(at.Target, at.key, out var found) ? found : End);
        return value == End ? Reading.Missing : call.Computed(value);
    }

    // Where keys are objects, a name may be of the wrong type for the comparer. The list of keys then decides.
    private bool Contains(HostCall call, object key)
    {
        var failure = call.TryRun((Access, Target, key), static at => at.Access.Contains(at.Target, at.key), out var isFound);
        return failure is null || Access.KeyType == typeof(object) ? isFound : throw new HostCodeException(failure);
    }

    /// <summary>The key that has exactly this name. All the keys are read only when one lookup cannot tell.</summary>
    private object? FindKey(HostCall call, string name)
    {
        if (Access.KeyFor(name) is { } key && Contains(call, key))
        {
            var mayIgnoreCase = !_isOrdinal && key is string && OtherCase(name) is var other && other != name && Contains(call, other);
            return !mayIgnoreCase || KeysByName(call).ContainsKey(name) ? key : null;
        }

        // These keys cannot be worked out from their names.
        return Access.KeyType == typeof(object) || Access.KeyType == typeof(DateTime) ? KeysByName(call).GetValueOrDefault(name) : null;
    }

    private Dictionary<string, object> KeysByName(HostCall call)
    {
        var now = (Count(call), call.Changes);
        if (_keysByName is null || _keysAsOf != now) (_keysByName, _keysAsOf) = (new(ReadKeys(call)), now);
        return _keysByName;
    }

    private IEnumerable<KeyValuePair<string, object>> ReadKeys(HostCall call)
    {
        var count = Count(call);
        call.Reserve((double)EntrySize * count);
        var keys = call.Run((Access, Target, count), static source => source.Access.Keys(source.Target).Take(source.count).ToList());

        // 1 and "1" are two keys with one name.
        var seen = Access.KeyType == typeof(string) ? null : new HashSet<string>();
        foreach (var key in keys)
        {
            call.Poll();
            if (key is not null && Scalars.KeyText(key) is { } name && seen?.Add(name) != false) yield return new(name, key);
        }
    }
}
