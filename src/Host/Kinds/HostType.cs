using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace Jailed.HostValues;

/// <summary>What scripts make of one runtime type, worked out once.</summary>
internal sealed class HostType
{
    /// <summary>The kinds of host value. The first that knows a type has it.</summary>
    private static readonly Func<Type, HostKind?>[] Kinds =
    [
        // Tasks come first, because the runtime's own live in a forbidden namespace.
        HostPromise.KindOf,
        LeafKinds.HiddenKindOf,
        LeafKinds.KindOf,
        HostDelegate.KindOf,
        HostJson.KindOf,
        NewtonsoftKinds.KindOf,
        StandInKinds.OptionKindOf,
        StandInKinds.XmlKindOf,
        HostTable.KindOf,
        HostRecord.ExposureKindOf,
        HostOpaque.NodeKindOf,
        HostDictionary.KindOf,
        HostNamed.KindOf,
        HostList.KindOf,
        HostCollection.KindOf,
        HostSequence.KindOf,
        HostStream.KindOf,
        HostDynamic.KindOf,
        StandInKinds.TextKindOf,
        HostOpaque.KindOf,
        HostRecord.KindOf,
    ];

    // Weak, so that a host can unload the assembly of a type that it once passed.
    private static readonly ConditionalWeakTable<Type, HostType> Cache = [];

    private HostType(Type type)
    {
        Type = type;
        IsAnonymous = TypeNames.IsAnonymous(type);
        IsFrameworkData = type.IsArray || TypeNames.IsIn(type, "System") || type.DeclaringType == typeof(ListAccess)
            || type.Name.StartsWith("<>z__ReadOnly", StringComparison.Ordinal);
        Kind = Kinds.Select(kindOf => kindOf(type)).First(kind => kind is not null)!;
        var hasMembers = Kind.Members != MemberUse.None
            || Form is HostForm.Record or HostForm.Dictionary or HostForm.Array or HostForm.Sequence or HostForm.Stream;
        Members = hasMembers ? DataMember.AllOf(type) : [];
        Methods = hasMembers ? HostMethod.AllOf(KnownTypes.WithoutProxy(type)) : [];
        AsData = ObjectShape.Of(this, isGlobal: false);
        AsGlobal = Kind.Members != MemberUse.None ? ObjectShape.Of(this, isGlobal: true) : AsData;
    }

    public Type Type { get; }

    public HostKind Kind { get; }

    public HostForm Form => Kind.Form;

    public bool IsAnonymous { get; }

    /// <summary>For a collection: whether reading it is cheap and has no effect, as far as its type can tell.</summary>
    public bool IsFrameworkData { get; }

    /// <summary>Public instance properties and fields, those of forbidden types included.</summary>
    public DataMember[] Members { get; }

    /// <summary>The methods that could be made callable.</summary>
    public HostMethod[] Methods { get; }

    /// <summary>What shows on an argument or a reached object.</summary>
    public ObjectShape AsData { get; }

    /// <summary>What shows on an object passed directly as a global.</summary>
    public ObjectShape AsGlobal { get; }

    /// <summary>Whether the runtime type behind a declared one could be of any kind.</summary>
    public static bool IsOpen(Type declared) => declared == typeof(object) || declared == typeof(ValueType) || declared == typeof(Enum)
        || declared == typeof(Delegate) || declared == typeof(MulticastDelegate) || declared == typeof(JsonNode);

    public static HostType Of(Type type) => Cache.GetValue(type, static type => new(type));

    /// <summary>The same, with the work for a new type off the call's clock.</summary>
    public static HostType Of(HostCall call, Type type) => Cache.TryGetValue(type, out var known) ? known : Learn(call, type);

    /// <inheritdoc cref="HostKind.Opener"/>
    public object? Open(HostCall call, object value) => Kind.Open(call, value, AsData);

    private static HostType Learn(HostCall call, Type type) => call.Prepare(() => Of(type));
}
