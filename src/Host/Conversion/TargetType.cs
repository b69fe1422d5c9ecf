using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Jailed.HostValues;

internal enum TargetKind
{
    /// <summary>Cannot be made from a script's data. Only a host's own object fits.</summary>
    Other,
    Any,
    Scalar,
    JsonElement,
    JsonNode,
    Delegate,
    Collection,
    Object,
}

/// <summary>How to make one .NET type from a tree, worked out once.</summary>
internal sealed class TargetType
{
    private static readonly ConditionalWeakTable<Type, TargetType> Cache = [];

    private TargetType(Type declared)
    {
        var type = Type = Nullable.GetUnderlyingType(declared) ?? declared;
        AllowsNull = !declared.IsValueType || type != declared;
        Kind = type switch
        {
            _ when type == typeof(object) => TargetKind.Any,
            _ when ForbiddenTypes.Contains(type) => TargetKind.Other,
            _ when Scalars.Includes(type) || Scalars.IsDate(type) => TargetKind.Scalar,
            _ when type == typeof(JsonElement) => TargetKind.JsonElement,
            _ when type.IsAssignableTo(typeof(JsonNode)) => TargetKind.JsonNode,
            _ when type.IsAssignableTo(typeof(Delegate)) =>
                (MakeDelegate = DelegateFactory.For(type)) is null ? TargetKind.Other : TargetKind.Delegate,
            _ when (Collection = CollectionFactory.For(type)) is not null => TargetKind.Collection,
            _ when (Object = ObjectFactory.For(type)) is not null => TargetKind.Object,
            _ => TargetKind.Other,
        };
    }

    /// <summary>The type, without <see cref="Nullable{T}"/> around it.</summary>
    public Type Type { get; }

    public bool AllowsNull { get; }

    public TargetKind Kind { get; }

    public Func<ScriptCallback, Delegate>? MakeDelegate { get; }

    public CollectionFactory? Collection { get; }

    public ObjectFactory? Object { get; }

    public static TargetType Of(Type type) => Cache.GetValue(type, static type => new(type));

    /// <summary>The answer of <see cref="Of"/>, if that takes no work.</summary>
    public static TargetType? Known(Type type) => Cache.TryGetValue(type, out var known) ? known : null;
}
