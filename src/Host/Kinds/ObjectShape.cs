using System.Text.Json;

namespace Jailed.HostValues;

/// <summary>A shape, with the members and methods behind its names.</summary>
internal sealed class ObjectShape : HostShape
{
    /// <summary>The method that gives a value's own text.</summary>
    public const string Text = "toString";

    /// <summary>The same, for a value that has no other data.</summary>
    public const string Json = "toJSON";

    private ObjectShape(HostType type, HostForm form, string[]? keys, DataMember[] data, Dictionary<string, MethodGroup> callable)
        : base(form, keys)
    {
        (Type, Data, Callable) = (type, data, callable);
        foreach (var (name, group) in callable) Methods[name] = group.MaxArguments;
        if (Form is HostForm.Function or HostForm.Promise or HostForm.Sequence or HostForm.Stream)
        {
            Methods[HostObject.Itself] = type.Kind.Invoke?.MaxArguments ?? 0;
        }
    }

    public HostType Type { get; }

    /// <summary>The properties and fields that can be read. For a plain record, in the order of its keys.</summary>
    public DataMember[] Data { get; }

    /// <summary>The callable methods, by their names in the script.</summary>
    public Dictionary<string, MethodGroup> Callable { get; }

    /// <summary>A collection shows no properties, and no method unless asked: <c>Clear</c> on a global would be a write.</summary>
    public static ObjectShape Of(HostType type, bool isGlobal)
    {
        var use = type.Kind.Members;
        var data = use == MemberUse.None ? [] : Array.FindAll(type.Members, member => !member.IsForbidden);
        var keys = type.Form != HostForm.Record ? null : use == MemberUse.Own ? NamesOf(data) : [];
        var callable = ByName(type.Methods.Where(method => method.IsOptedIn || (isGlobal && !method.IsDisposal)));
        var keptBack = type.Methods.Where(method => use != MemberUse.None || !method.IsFromFramework).Select(method => method.Name);
        return new ObjectShape(type, type.Form, keys, data, callable)
        {
            KeptBack = [.. keptBack.Distinct()],
            Extras = use == MemberUse.Extra ? NamesOf(data) : null,
            HasNames = type.Kind.HasNames,
        }.WithText();
    }

    public static ObjectShape Listing(HostType type, IEnumerable<string> members)
    {
        var names = members.ToHashSet();
        var data = Array.FindAll(type.Members, member => !member.IsForbidden && names.Overlaps([member.ClrName, member.Name]));
        var methods = Array.FindAll(type.Methods, method => names.Overlaps([method.ClrName, method.Name]));
        names.ExceptWith(data.SelectMany(member => new[] { member.Name, member.ClrName }));
        names.ExceptWith(methods.SelectMany(method => new[] { method.Name, method.ClrName }));
        if (names.Count > 0)
        {
            var message = $"'{names.First()}' is not a member of {TypeNames.Of(type.Type)} that a script could use.";
            throw new ArgumentException(message, nameof(members));
        }

        return new(type, HostForm.Record, NamesOf(data), data, ByName(methods))
        {
            IsListed = true,
            KeptBack = [.. type.Methods.Select(method => method.Name).Union(type.Members.Select(member => member.Name))],
        };
    }

    /// <summary>The same methods on other keys, or on keys that vary. Each method also answers to the policy's name for it.</summary>
    public ObjectShape Renamed(string[]? keys, JsonNamingPolicy? policy)
    {
        var callable = new Dictionary<string, MethodGroup>(Callable);
        foreach (var group in Callable.Values) callable.TryAdd(policy?.ConvertName(group.ClrName) ?? group.ClrName, group);
        var form = keys is null ? HostForm.Dictionary : HostForm.Record;
        return new ObjectShape(Type, form, keys, [], callable) { IsListed = IsListed, KeptBack = KeptBack }.WithText();
    }

    public DataMember? Find(string? name)
    {
        if (Members is { Length: > 0 }) return IndexOf(name) is >= 0 and var index ? Data[index] : null;
        foreach (var member in Data)
        {
            if (member.Name == name) return member;
        }

        return null;
    }

    /// <summary>Why a member cannot be written, or null.</summary>
    public string? WhyReadOnly(bool hasSetter) =>
        !hasSetter ? "it has no public setter"
        : Type.Type.IsValueType ? "it is part of a struct, so the write would be lost"
        : null;

    private static string[] NamesOf(DataMember[] members) => Array.ConvertAll(members, member => member.Name);

    private static Dictionary<string, MethodGroup> ByName(IEnumerable<HostMethod> methods) =>
        methods.GroupBy(method => method.Name).ToDictionary(group => group.Key, group => new MethodGroup([.. group]));

    private ObjectShape WithText()
    {
        if (Type.Kind.Text is null || IsListed) return this;
        Methods[Text] = 0;
        if (Members is []) Methods[Json] = 0;
        return this;
    }
}
