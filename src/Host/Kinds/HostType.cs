using System.Collections;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Jailed.HostValues;

/// <summary>What scripts make of one runtime type, worked out once. Nothing in this folder knows of the engine.</summary>
internal sealed class HostType
{
    // Weak, so that a host can unload the assembly of a type that it once passed.
    private static readonly ConditionalWeakTable<Type, HostType> Cache = [];

    private HostType(Type type)
    {
        Type = type;
        IsValueType = type.IsValueType;
        IsAnonymous = TypeNames.IsAnonymous(type);
        Kind = Classify(type);
        var hasMembers = Kind is HostKind.Object or HostKind.List or HostKind.Collection or HostKind.Sequence or HostKind.Dictionary or HostKind.AsyncSequence;
        Members = hasMembers ? DataMember.AllOf(type) : [];
        Methods = hasMembers ? HostMethod.AllOf(type) : [];
        AsData = ObjectShape.Of(this, isGlobal: false);
        AsGlobal = Kind == HostKind.Object ? ObjectShape.Of(this, isGlobal: true) : AsData;
    }

    public Type Type { get; }

    public HostKind Kind { get; }

    public bool IsValueType { get; }

    public bool IsAnonymous { get; }

    /// <summary>Public instance properties and fields, those of forbidden types included.</summary>
    public DataMember[] Members { get; }

    /// <summary>The methods that could be made callable.</summary>
    public HostMethod[] Methods { get; }

    /// <summary>What shows on an argument or a reached object.</summary>
    public ObjectShape AsData { get; }

    /// <summary>What shows on an object passed directly as a global.</summary>
    public ObjectShape AsGlobal { get; }

    public ListAccess? List { get; private set; }

    /// <summary>Counts a <see cref="HostKind.Collection"/>.</summary>
    public Func<object, int>? Count { get; private set; }

    public DictionaryAccess? Dictionary { get; private set; }

    /// <summary>For a task or an async sequence.</summary>
    public AsyncAccess? Async { get; private set; }

    /// <summary>A delegate's one method.</summary>
    public MethodGroup? Invoke { get; private set; }

    public static HostType Of(Type type) => Cache.GetValue(type, static type => new(type));

    /// <summary>The answer of <see cref="Of"/>, if that takes no work.</summary>
    public static HostType? Known(Type type) => Cache.TryGetValue(type, out var known) ? known : null;

    private HostKind Classify(Type type)
    {
        // Tasks come first, because the runtime's own live in a forbidden namespace.
        if ((Async = AsyncAccess.ForTask(type)) is not null)
        {
            return HostKind.Task;
        }

        if (ForbiddenTypes.Contains(type))
        {
            return HostKind.Forbidden;
        }

        if (type.IsSubclassOf(typeof(Delegate)))
        {
            Invoke = HostMethod.TryCreate(type.GetMethod(nameof(Action.Invoke))!, optedIn: true) is { } invoke ? new([invoke]) : null;
            return Invoke is null ? HostKind.Forbidden : HostKind.Delegate;
        }

        return type switch
        {
            _ when Scalars.Includes(type) => HostKind.Scalar,
            _ when type == typeof(DateTime) || type == typeof(DateTimeOffset) => HostKind.Date,
            _ when type == typeof(byte[]) || type == typeof(ReadOnlyMemory<byte>) || type == typeof(Memory<byte>) || type == typeof(ArraySegment<byte>) => HostKind.Bytes,
            _ when type == typeof(JsonElement) || type == typeof(JsonDocument) || type.IsAssignableTo(typeof(JsonValue)) => HostKind.Json,
            _ when type == typeof(JailExposure) => HostKind.Exposure,
            _ when (Dictionary = DictionaryAccess.For(type)) is not null => HostKind.Dictionary,
            _ when (List = ListAccess.For(type)) is not null => HostKind.List,
            _ when (Count = ListAccess.CounterFor(type)) is not null => HostKind.Collection,
            _ when type.IsAssignableTo(typeof(IEnumerable)) => HostKind.Sequence,
            _ when (Async = AsyncAccess.ForSequence(type)) is not null => HostKind.AsyncSequence,
            _ => HostKind.Object,
        };
    }
}
