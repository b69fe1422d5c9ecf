using System.Collections;
using System.Collections.ObjectModel;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Jailed.HostValues;

/// <summary>Makes a host's records, classes and structs from objects.</summary>
internal abstract class RecordFactory
{
    /// <summary>The keys that it has a use for.</summary>
    public abstract IEnumerable<RecordKey> Keys { get; }

    /// <summary>Null for the framework's types, whose constructors open files and sockets. Pairs and tuples are the exception.</summary>
    public static RecordFactory? For(Type type, Serializer? serializer)
    {
        if (type.IsAssignableTo(typeof(IEnumerable)) || type.IsAssignableTo(typeof(IExposure))) return null;
        if (TypeNames.IsFramework(type) && !IsTuple(type)) return null;
        var isSerialized = serializer is not null && !type.IsAssignableTo(typeof(ITuple));
        var factory = isSerialized ? SerializedFactory.For(serializer!.ContractOf(type)) : (RecordFactory?)ObjectFactory.For(type);

        // With no way to its state, any object would become a default value.
        return factory is { TakesNothing: true } && Wrappers.HasState(type) && !HidesAll(type) ? null : factory;
    }

    /// <summary>How many of an object's keys this type has no use for.</summary>
    public int CountUnused(IReadOnlyDictionary<string, object?> entries) =>
        entries.Count - Keys.Count(key => entries.ContainsKey(key.Name));

    /// <summary>The object, or a <see cref="Mismatch"/>.</summary>
    public abstract object? Build(TreeConverter converter, object tree);

    protected virtual bool TakesNothing => !Keys.Any();

    protected static bool IsTuple(Type type) =>
        TypeNames.IsFramework(type) && (type.IsAssignableTo(typeof(ITuple)) || Generics.Is(type, typeof(KeyValuePair<,>)));

    /// <summary>The value at a key, or else at one that differs only in case if that is allowed.</summary>
    protected static object? Find(TreeConverter converter, IReadOnlyDictionary<string, object?> entries, string name, bool anyCase = true)
    {
        if (entries.TryGetValue(name, out var exact)) return exact;
        foreach (var (key, value) in anyCase ? entries : ReadOnlyDictionary<string, object?>.Empty)
        {
            converter.Call.Poll();
            if (key.Equals(name, StringComparison.OrdinalIgnoreCase)) return value;
        }

        return Undefined.Value;
    }

    private static bool HidesAll(Type type) => type.GetProperties() is [_, ..] properties && properties.All(DataMember.IsHidden);
}

/// <summary>One key of the object that a record is made from.</summary>
/// <param name="Name">Its name in the script.</param>
/// <param name="Declaration">The parameter, property or field that it fills, or null if a converter decides what it takes.</param>
/// <param name="IsOptional">Whether it may be left out.</param>
internal sealed record RecordKey(string Name, ICustomAttributeProvider? Declaration, bool IsOptional);
