using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Jailed.HostValues;

/// <summary>One property of a <see cref="Contract"/>.</summary>
internal sealed class ContractMember
{
    private readonly JsonTypeInfo _owner;
    private readonly JsonNumberHandling _numbers;
    private readonly Func<object, object?, bool>? _condition;

    public ContractMember(JsonTypeInfo owner, JsonPropertyInfo property)
    {
        (_owner, Property) = (owner, property);
        var (options, declaration) = (owner.Options, Declaration);
        var hasOwnRule = declaration?.IsDefined(typeof(JsonIgnoreAttribute)) == true || property.ShouldSerialize is not null;
        var ignoresReadOnly = declaration is FieldInfo ? options.IgnoreReadOnlyFields : options.IgnoreReadOnlyProperties;
        var isCollection = Type != typeof(string) && Type.IsAssignableTo(typeof(System.Collections.IEnumerable));
        IsShown = property.Get is not null && (hasOwnRule || property.Set is not null || isCollection || !ignoresReadOnly)
            && declaration?.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition != JsonIgnoreCondition.WhenWriting;
        IsStored = declaration is FieldInfo || (declaration is PropertyInfo { GetMethod: { IsVirtual: false } or { IsFinal: true } } plain
            && (plain.GetMethod.IsDefined(typeof(CompilerGeneratedAttribute)) || TypeNames.IsAnonymous(owner.Type)));
        _condition = hasOwnRule ? property.ShouldSerialize : DefaultCondition(options.DefaultIgnoreCondition, Type);
        _numbers = property.NumberHandling ?? owner.NumberHandling ?? default;
        var holdsNumbers = property.NumberHandling is not null || Serializer.IsNumber(Nullable.GetUnderlyingType(Type) ?? Type);
        IsConverted = property.CustomConverter is not null || (holdsNumbers && _numbers.HasFlag(JsonNumberHandling.WriteAsString));
    }

    public JsonPropertyInfo Property { get; }

    /// <summary>Null for a property that a modifier of the contract added.</summary>
    public MemberInfo? Declaration => Property.AttributeProvider as MemberInfo;

    public string Name => Property.Name;

    public Type Type => Property.PropertyType;

    public bool IsShown { get; }

    /// <summary>Whether reading it runs none of the host's code, as far as its declaration tells.</summary>
    public bool IsStored { get; }

    /// <summary>Whether it is left out for some values.</summary>
    public bool IsConditional => _condition is not null;

    /// <summary>Whether it has a converter or a number handling of its own, so that <see cref="Slot"/> must write and read it.</summary>
    public bool IsConverted { get; }

    public bool ReadsNumbersFromText => _numbers.HasFlag(JsonNumberHandling.AllowReadingFromString);

    /// <summary>Whether an object that exists can be given a value, which an <c>init</c> accessor does not allow.</summary>
    public bool CanWrite => Property.Set is not null && !DataMember.IsInit((Declaration as PropertyInfo)?.SetMethod);

    public JsonSlot Slot => field ??= new(_owner.Options, Type, Property.CustomConverter, Property.NumberHandling ?? _owner.NumberHandling);

    /// <summary>Runs the host's code. Gives <see cref="Undefined"/> if the API would leave it out.</summary>
    public object? Read(object owner)
    {
        var value = Property.Get!(owner);
        return _condition?.Invoke(owner, value) == false ? Undefined.Value : value;
    }

    private static Func<object, object?, bool>? DefaultCondition(JsonIgnoreCondition condition, Type type)
    {
        var canBeNull = !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;
        var skipsNull = canBeNull && condition == JsonIgnoreCondition.WhenWritingNull;
        if (!skipsNull && condition != JsonIgnoreCondition.WhenWritingDefault) return null;
        var empty = canBeNull ? null : RuntimeHelpers.GetUninitializedObject(type);
        return (_, value) => !Equals(empty, value);
    }
}
