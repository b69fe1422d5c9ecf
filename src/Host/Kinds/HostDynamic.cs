using System.Dynamic;

namespace Jailed.HostValues;

/// <summary>A DynamicObject: its own properties, and then the members that it lists. It is asked for no other name.</summary>
internal sealed class HostDynamic(object target, ObjectShape shape) : HostRecord(target, shape)
{
    private HashSet<string>? _listed;
    private int _changes;

    private DynamicObject Dynamic => (DynamicObject)Target;

    public static new HostKind? KindOf(Type type) => type.IsAssignableTo(typeof(DynamicObject))
        ? new(HostForm.Dictionary, (_, value, shape) => new HostDynamic(value, shape))
        {
            Item = typeof(object),
            TakesWrites = true,
            Members = MemberUse.Own,
        }
        : null;

    public override bool MayReadAhead(HostCall call, HostKey key) => false;

    public override IReadOnlyList<string> Keys(HostCall call) => [.. Reflected.Data.Select(member => member.Name).Union(Listed(call))];

    public override bool Has(HostCall call, string name) => Reflected.Find(name) is not null || HasListed(call, name);

    public override Reading Read(HostCall call, HostKey key)
    {
        if (Reflected.Find(key.Name) is not null) return base.Read(call, key);
        if (!HasListed(call, key.Name!)) return Reading.Missing;
        var value = call.Run(key.Name!, name => Dynamic.TryGetMember(new Getter(name), out var found) ? found : Undefined.Value);
        return call.Computed(value);
    }

    public override object? Write(HostCall call, HostKey key, object? tree)
    {
        if (Reflected.Find(key.Name) is not null) return base.Write(call, key, tree);
        var replaced = Read(call, key);
        var value = ToWrite(call, tree, typeof(object), replaced.Value);
        if (value is Mismatch) return value;
        call.Hold(replaced.IsMissing ? HostDictionary.EntrySize + SizeOf(key.Name) : 0);
        var isTaken = call.Run(key.Name!, name => Dynamic.TrySetMember(new Setter(name), value));
        if (replaced.IsMissing) _listed = null;
        return isTaken ? null : new Refusal("the host's object does not take it");
    }

    public bool HasListed(HostCall call, string name)
    {
        if (_listed is null || _changes != call.Changes) (_listed, _changes) = ([.. Listed(call)], call.Changes);
        return _listed.Contains(name);
    }

    /// <summary>The dynamic members alone.</summary>
    public List<string> Listed(HostCall call)
    {
        var most = HostDictionary.MostEntries(call);
        var names = call.Run(Dynamic, source => source.GetDynamicMemberNames().Take(most).OfType<string>().ToList());
        call.Reserve((double)HostDictionary.EntrySize * names.Count);
        return names;
    }

    private sealed class Getter(string name) : GetMemberBinder(name, ignoreCase: false)
    {
        public override DynamicMetaObject FallbackGetMember(DynamicMetaObject target, DynamicMetaObject? errorSuggestion) =>
            throw new NotSupportedException();
    }

    private sealed class Setter(string name) : SetMemberBinder(name, ignoreCase: false)
    {
        public override DynamicMetaObject FallbackSetMember(
            DynamicMetaObject target, DynamicMetaObject value, DynamicMetaObject? errorSuggestion) => throw new NotSupportedException();
    }
}
