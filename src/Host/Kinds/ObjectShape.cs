namespace Jailed.HostValues;

/// <summary>The members that show on an object, and the names of those that are kept back.</summary>
internal sealed class ObjectShape : IMethodNames
{
    // Up to here, comparing names is quicker than hashing one.
    private const int ScanLimit = 8;

    private readonly Dictionary<string, int>? _indexByName;
    private readonly Dictionary<string, MethodGroup> _callable;

    private ObjectShape(HostType type, IEnumerable<DataMember> members, IEnumerable<HostMethod> methods, bool isListed)
    {
        (Type, IsListed) = (type, isListed);
        Members = [.. members.Where(member => !member.IsForbidden)];
        _indexByName = Members.Length > ScanLimit ? Members.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index) : null;
        _callable = methods.GroupBy(method => method.Name)
            .ToDictionary(group => group.Key, group => new MethodGroup([.. group], Array.IndexOf(type.Methods, group.First())));
    }

    public HostType Type { get; }

    public bool IsListed { get; }

    public bool HasAny => Type.Methods.Length > 0 || IsListed;

    public DataMember[] Members { get; }

    /// <summary>The callable methods, by their names in the script.</summary>
    public IReadOnlyDictionary<string, MethodGroup> Callable => _callable;

    /// <summary>A collection shows no properties, and no method unless asked: <c>Clear</c> on a global would be a write.</summary>
    public static ObjectShape Of(HostType type, bool isGlobal) => new(
        type,
        type.Kind == HostKind.Object ? type.Members : [],
        type.Methods.Where(method => method.IsOptedIn || (isGlobal && !method.IsDisposal)),
        isListed: false);

    public static ObjectShape Listing(HostType type, IEnumerable<string> members)
    {
        var names = members.ToHashSet();
        var data = type.Members.Where(member => !member.IsForbidden && (names.Contains(member.ClrName) || names.Contains(member.Name))).ToList();
        var methods = type.Methods.Where(method => names.Contains(method.ClrName) || names.Contains(method.Name)).ToList();
        names.ExceptWith(data.SelectMany(member => new[] { member.Name, member.ClrName }));
        names.ExceptWith(methods.SelectMany(method => new[] { method.Name, method.ClrName }));
        return names.Count == 0
            ? new(type, data, methods, isListed: true)
            : throw new ArgumentException($"'{names.First()}' is not a member of {TypeNames.Of(type.Type)} that a script could use.", nameof(members));
    }

    /// <summary>The position in <see cref="Members"/>, or -1.</summary>
    public int IndexOf(string name)
    {
        if (_indexByName is not null)
        {
            return _indexByName.GetValueOrDefault(name, -1);
        }

        var members = Members;
        for (var i = 0; i < members.Length; i++)
        {
            if (members[i].Name == name)
            {
                return i;
            }
        }

        return -1;
    }

    public MethodGroup? Method(string name) => _callable.Count == 0 ? null : _callable.GetValueOrDefault(name);

    public int? SlotOf(string name) => Method(name)?.Slot;

    public bool KeepsBack(string name)
    {
        foreach (var method in Type.Methods)
        {
            if (method.Name == name && (IsListed || Type.Kind == HostKind.Object || !method.IsFromFramework))
            {
                return true;
            }
        }

        return IsListed && HasDataMember(name);
    }

    private bool HasDataMember(string name) => Type.Members.Any(member => member.Name == name);
}
