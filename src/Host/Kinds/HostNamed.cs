using System.Collections;
using System.Collections.Specialized;
using System.Reflection;

namespace Jailed.HostValues;

/// <summary>
/// A collection with string keys that is no dictionary, such as a request's query. It stays a list, and also answers to the
/// keys that it lists: with the value, or with an array if there are several.
/// </summary>
internal sealed class HostNamed(HostObject list, HostNamed.Lister lister) : HostDecorator(list)
{
    private Dictionary<string, object?>? _byName;
    private int _changes;

    public delegate IEnumerable<(string? Key, IEnumerable? Values)> Lister(object collection);

    public static HostKind? KindOf(Type type)
    {
        if (ListerOf(type) is not { } lister) return null;
        var kind = HostList.KindOf(type) ?? HostCollection.KindOf(type) ?? HostSequence.KindOf(type)!;
        return kind with { Open = Open, HasNames = true };

        HostNamed Open(HostCall call, object value, ObjectShape shape) => new((HostObject)kind.Open(call, value, shape)!, lister);
    }

    public override bool MayReadAhead(HostCall call, HostKey key) => !key.IsExtra && base.MayReadAhead(call, key);

    public override Reading Read(HostCall call, HostKey key)
    {
        if (!key.IsExtra) return base.Read(call, key);
        if (key.AsksSpelling) return Reading.Stored(ByName(call).Keys.FirstOrDefault(IsAlike));
        return ByName(call).TryGetValue(key.Name!, out var value) ? Reading.Stored(value) : Reading.Missing;

        bool IsAlike(string name) => name.Equals(key.Name, StringComparison.OrdinalIgnoreCase);
    }

    public override object? Write(HostCall call, HostKey key, object? tree)
    {
        _byName = null;
        return base.Write(call, key, tree);
    }

    private static Lister? ListerOf(Type type)
    {
        if (KnownTypes.Is(type, "System.Collections.Specialized.NameValueCollection", "System.Collections.Specialized.StringDictionary"))
        {
            return ListSpecialized;
        }

        var lookup = Generics.ArgumentsOf(type, typeof(ILookup<,>));
        if (lookup?[0] == typeof(string)) return Typed(nameof(ListGroups), lookup[1]);

        // A sequence that cannot be counted or searched may have no end.
        var isFinite = ListAccess.CounterFor(type) is not null || type.GetMember("Count").Length + type.GetMember("Contains*").Length > 0;
        var pair = Generics.ArgumentsOf(Generics.ItemOf(type), typeof(KeyValuePair<,>));
        return isFinite && pair?[0] == typeof(string) ? Typed(nameof(ListPairs), pair[1]) : null;
    }

    private static Lister Typed(string method, Type item) =>
        typeof(HostNamed).GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(item).CreateDelegate<Lister>();

    private static IEnumerable<(string?, IEnumerable?)> ListSpecialized(object source) => source is NameValueCollection values
        ? values.AllKeys.Select((key, index) => (key, (IEnumerable?)values.GetValues(index)))
        : ((StringDictionary)source).Cast<DictionaryEntry>().Select(entry => ((string?)entry.Key, (IEnumerable?)new[] { entry.Value }));

    private static IEnumerable<(string?, IEnumerable?)> ListGroups<T>(object source) =>
        ((ILookup<string?, T>)source).Select(group => (group.Key, (IEnumerable?)group));

    private static IEnumerable<(string?, IEnumerable?)> ListPairs<T>(object source) => ((IEnumerable<KeyValuePair<string?, T>>)source)
        .Select(pair => (pair.Key, (IEnumerable?)(pair.Value as IEnumerable<string> ?? (IEnumerable)new[] { pair.Value })));

    private Dictionary<string, object?> ByName(HostCall call)
    {
        if (_byName is not null && _changes == call.Changes) return _byName;
        var byName = call.Run(HostDictionary.MostEntries(call), Index);
        call.Reserve((double)HostDictionary.EntrySize * byName.Count);
        _changes = call.Changes;
        return _byName = byName;
    }

    private Dictionary<string, object?> Index(int most) => lister(Target)
        .Take(most)
        .Where(entry => entry.Key is not null)
        .GroupBy(entry => entry.Key!, entry => entry.Values?.Cast<object?>() ?? [null])
        .ToDictionary(group => group.Key, group => group.SelectMany(values => values).Take(most).ToList() switch
        {
            [] => null,
            [var only] => only,
            var several => several.AsReadOnly(),
        });
}
