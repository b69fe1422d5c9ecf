namespace Jailed.HostValues;

/// <summary>A shape, with the members and methods behind its names.</summary>
internal sealed class ObjectShape : HostShape
{
    private ObjectShape(HostType type, DataMember[]? members, IEnumerable<HostMethod> methods)
        : base(members is null ? type.Form : HostForm.Record, members?.Select(member => member.Name).ToArray())
    {
        (Type, Data) = (type, members ?? []);
        Callable = methods.GroupBy(method => method.Name).ToDictionary(group => group.Key, group => new MethodGroup([.. group]));
        foreach (var (name, group) in Callable) Methods[name] = group.MaxArguments;
        if (Form is HostForm.Function or HostForm.Promise or HostForm.Sequence or HostForm.Stream)
        {
            Methods[HostObject.Itself] = type.Kind.Invoke?.MaxArguments ?? 0;
        }
    }

    public HostType Type { get; }

    /// <summary>In the order of <see cref="HostShape.Members"/>.</summary>
    public DataMember[] Data { get; }

    /// <summary>The callable methods, by their names in the script.</summary>
    public Dictionary<string, MethodGroup> Callable { get; }

    /// <summary>A collection shows no properties, and no method unless asked: <c>Clear</c> on a global would be a write.</summary>
    public static ObjectShape Of(HostType type, bool isGlobal)
    {
        var isRecord = type.Form == HostForm.Record;
        var members = isRecord ? Array.FindAll(type.Members, member => !member.IsForbidden) : null;
        return new(type, members, type.Methods.Where(method => method.IsOptedIn || (isGlobal && !method.IsDisposal)))
        {
            KeptBack = [.. type.Methods.Where(method => isRecord || !method.IsFromFramework).Select(method => method.Name).Distinct()],
        };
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

        return new(type, data, methods)
        {
            IsListed = true,
            KeptBack = [.. type.Methods.Select(method => method.Name).Union(type.Members.Select(member => member.Name))],
        };
    }

    /// <summary>Why a member cannot be written, or null.</summary>
    public string? WhyReadOnly(DataMember member) =>
        !member.CanWrite ? "it has no public setter"
        : Type.Type.IsValueType ? "it is part of a struct, so the write would be lost"
        : null;
}
