using System.Reflection;
using Jailed.HostValues;

namespace Jailed.Declarations;

/// <summary>A type, with the nullable annotations of the place that declares it.</summary>
internal readonly record struct Annotated(Type Declared, NullabilityInfo? Info = null)
{
    /// <summary>The type, without <see cref="Nullable{T}"/> around it.</summary>
    public Type Type => Nullable.GetUnderlyingType(Declared) ?? Declared;

    public bool IsNullable =>
        Type != Declared || (Info?.ReadState == NullabilityState.Unknown ? Info.WriteState : Info?.ReadState) == NullabilityState.Nullable;

    public static Annotated Given(Type type) =>
        type.ContainsGenericParameters
            ? throw new ArgumentException($"{TypeNames.Of(type)} cannot be declared without its type arguments.")
            : new(type);

    public static Annotated Of(ContractMember member) =>
        member.Declaration is { } known && Of(known) is var declared && declared.Declared == member.Type ? declared : new(member.Type);

    public static Annotated Of(MemberInfo member) => member is PropertyInfo property
        ? new(property.PropertyType, new NullabilityInfoContext().Create(property))
        : new(((FieldInfo)member).FieldType, new NullabilityInfoContext().Create((FieldInfo)member));

    /// <summary>
    /// An element type or a type argument. Of two that are equal the last is meant: a dictionary's value, or a <c>Func</c>'s
    /// result.
    /// </summary>
    public Annotated Part(Type part) =>
        new(part, Info?.GenericTypeArguments.Append(Info.ElementType).LastOrDefault(argument => argument?.Type == part));

    /// <summary>
    /// A parameter or the result of one of this type's methods. <c>Func</c> and its kin are annotated only where they are used.
    /// </summary>
    public Annotated Slot(ParameterInfo slot)
    {
        var (type, owner) = (Parameter.TypeOf(slot), slot.Member.DeclaringType!);
        if (!owner.IsGenericType || !TypeNames.IsFramework(owner)) return new(type, new NullabilityInfoContext().Create(slot));

        var open = (MethodBase)owner.GetGenericTypeDefinition().GetMemberWithSameMetadataDefinitionAs(slot.Member);
        var written = slot.Position < 0 ? ((MethodInfo)open).ReturnType : open.GetParameters()[slot.Position].ParameterType;
        var isArgument = owner == Type && written.IsGenericTypeParameter;
        return new(type, isArgument ? Info?.GenericTypeArguments.ElementAtOrDefault(written.GenericParameterPosition) : null);
    }
}
