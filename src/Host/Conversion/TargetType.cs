using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Jailed.HostValues;

internal enum TargetKind
{
    /// <summary>Cannot be made from a script's data, unless from its text. Only a host's own object fits.</summary>
    Other,
    Any,
    Scalar,

    /// <summary>Takes whatever JSON can hold.</summary>
    Json,

    /// <summary>An F# option.</summary>
    Optional,
    Table,
    Delegate,
    Collection,
    Object,
}

/// <summary>How to make one .NET type from a tree, worked out once.</summary>
internal sealed class TargetType
{
    private static readonly ConditionalWeakTable<Type, TargetType> Cache = [];
    private static readonly ConditionalWeakTable<Serializer, ConditionalWeakTable<Type, TargetType>> CacheBySerializer = [];

    private TargetType(Type declared, Serializer? serializer)
    {
        Type = Nullable.GetUnderlyingType(declared) ?? declared;
        AllowsNull = !declared.IsValueType || Type != declared;
        (Kind, Build) = Classify(Type != declared && serializer?.HasConverter(declared) == true ? declared : Type, serializer);
        var readsNumberText = serializer?.Options.NumberHandling.HasFlag(JsonNumberHandling.AllowReadingFromString) == true;
        if (readsNumberText && Kind == TargetKind.Scalar && Serializer.IsNumber(Type)) NumberText = serializer!.ContractOf(Type).Slot;
        if (Kind is TargetKind.Object or TargetKind.Collection or TargetKind.Other && !ForbiddenTypes.Contains(Type))
        {
            Parse = TextForm.Of(Type)?.Parse;
        }
    }

    /// <summary>Takes a tree that is neither null nor a host's object. Gives the value, or a <see cref="Mismatch"/>.</summary>
    public delegate object? Builder(TreeConverter converter, object tree);

    /// <summary>The type, without <see cref="Nullable{T}"/> around it.</summary>
    public Type Type { get; }

    public bool AllowsNull { get; }

    public TargetKind Kind { get; }

    public Builder? Build { get; }

    /// <summary>For a type with a text of its own. It runs the host's code.</summary>
    public Func<string, object?>? Parse { get; }

    /// <summary>For a number, if the host's options let it come as a string.</summary>
    public JsonSlot? NumberText { get; }

    /// <summary>What to tell a host whose type nothing converts to.</summary>
    public string? Hint { get; private set; }

    public CollectionFactory? Collection { get; private set; }

    public RecordFactory? Object { get; private set; }

    public static TargetType Of(Type type, Serializer? serializer) => CacheOf(serializer).GetValue(type, type => new(type, serializer));

    /// <summary>The answer of <see cref="Of"/>, if that takes no work.</summary>
    public static TargetType? Known(Type type, Serializer? serializer) =>
        CacheOf(serializer).TryGetValue(type, out var known) ? known : null;

    private static ConditionalWeakTable<Type, TargetType> CacheOf(Serializer? serializer) =>
        serializer is null ? Cache : CacheBySerializer.GetOrCreateValue(serializer);

    private static Builder OptionOf(Type type, Type item)
    {
        var some = type.GetMethod("Some", [item])!;
        return (converter, tree) => converter.Convert(tree, item) is var value && value is Mismatch ? value : some.Invoke(null, [value]);
    }

    private (TargetKind, Builder?) Classify(Type type, Serializer? serializer)
    {
        if (type == typeof(object)) return (TargetKind.Any, null);
        if (ForbiddenTypes.Contains(type)) return (TargetKind.Other, null);
        if (serializer?.SlotToRead(type) is { } slot)
        {
            return (TargetKind.Json, (converter, tree) => JsonConversion.Read(converter, tree, slot));
        }

        if (Scalars.Includes(type) || Scalars.IsDate(type)) return (TargetKind.Scalar, null);
        if (type == typeof(JsonElement) || type.IsAssignableTo(typeof(JsonNode)))
        {
            return (TargetKind.Json, (converter, tree) => JsonConversion.Convert(converter, tree, type));
        }

        if (TokenFactory.For(type) is { } token) return (TargetKind.Json, token);
        if (TableFactory.For(type) is { } table) return (TargetKind.Table, table);
        if (KnownTypes.OptionItemOf(type) is { } item) return (TargetKind.Optional, OptionOf(type, item));
        if (type.IsAssignableTo(typeof(Delegate)))
        {
            return DelegateFactory.For(type) is { } make
                ? (TargetKind.Delegate, (_, tree) => tree is ScriptCallback callback ? make(callback) : Mismatch.Of(tree, type))
                : (TargetKind.Other, null);
        }

        var isNode = Wrappers.IsDocumentNode(type);
        if (!isNode && (Collection = CollectionFactory.For(type)) is not null) return (TargetKind.Collection, Collection.Build);
        if (!isNode && (Object = RecordFactory.For(type, serializer)) is not null) return (TargetKind.Object, Object.Build);
        if (isNode || !(type.IsAbstract || TypeNames.IsFramework(type))) Hint = Wrappers.WayOut(type);
        return (TargetKind.Other, null);
    }
}
