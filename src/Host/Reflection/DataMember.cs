using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Jailed.HostValues;

/// <summary>A public instance property or field.</summary>
internal sealed class DataMember
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    private readonly MemberInfo _member;
    private readonly MethodInfo? _getter;
    private readonly MethodInfo? _setter;
    private StrongBox<bool>? _refusesNull;

    private DataMember(MemberInfo member, Type type, MethodInfo? getter, MethodInfo? setter, bool isProxied = false)
    {
        (_member, Type, _getter, _setter) = (member, type, getter, setter);
        Name = member.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name ?? JsonNamingPolicy.CamelCase.ConvertName(member.Name);

        // A row must not lead to its whole table.
        IsForbidden = ForbiddenTypes.Contains(type) || (TypeNames.IsIn(DeclaringType, "System.Data") && KnownTypes.IsTabular(type));
        var isGenerated = getter is null || getter.IsDefined(typeof(CompilerGeneratedAttribute)) || TypeNames.IsAnonymous(DeclaringType);
        IsStored = isGenerated && !(isProxied && getter!.IsVirtual);
        CanInitialize = setter is not null || member is FieldInfo { IsInitOnly: false };
        CanWrite = CanInitialize && !IsInit(setter);
    }

    /// <summary>The name in the script.</summary>
    public string Name { get; }

    public string ClrName => _member.Name;

    public MemberInfo Declaration => _member;

    public Type Type { get; }

    public Type DeclaringType => _member.DeclaringType!;

    public bool IsForbidden { get; }

    /// <summary>Whether reading runs none of the host's code.</summary>
    public bool IsStored { get; }

    public bool CanWrite { get; }

    /// <summary>Whether a new object can be given a value, which an <c>init</c> accessor also allows.</summary>
    public bool CanInitialize { get; }

    /// <summary>Whether its class keeps the setting of it to itself.</summary>
    public bool HasHiddenSetter => _setter is null && _member is PropertyInfo { SetMethod: not null };

    public bool IsRequired => _member.IsDefined(typeof(RequiredMemberAttribute)) || _member.IsDefined(typeof(JsonRequiredAttribute));

    /// <summary>Whether the member is declared as a reference that is never null.</summary>
    public bool RefusesNull => (_refusesNull ??= new(ReadRefusesNull())).Value;

    /// <summary>Set by <see cref="Compile"/>, unless <see cref="ReadNumber"/> is.</summary>
    public Func<object, object?>? Read { get; private set; }

    /// <summary>Set by <see cref="Compile"/> for a type that is always a number, which is then read without a box.</summary>
    public Func<object, double>? ReadNumber { get; private set; }

    /// <summary>In the order of System.Text.Json: a class's own members, then those of its base.</summary>
    public static DataMember[] AllOf(Type type)
    {
        var members = new List<DataMember>();
        var seen = new HashSet<string>();
        var entity = KnownTypes.WithoutProxy(type);
        for (var level = entity; level is not null; level = level.BaseType)
        {
            foreach (var property in level.GetProperties(Declared).OrderBy(property => property.MetadataToken))
            {
                if (property.GetIndexParameters().Length == 0 && seen.Add(property.Name) && !IsHidden(property)
                    && Accessor(property, static p => p.GetGetMethod()) is { } getter)
                {
                    var setter = Accessor(property, static p => p.GetSetMethod());
                    members.Add(new(property, property.PropertyType, getter, setter, entity != type));
                }
            }

            members.AddRange(level.GetFields(Declared)
                .Where(field => seen.Add(field.Name) && !IsHidden(field))
                .Select(field => new DataMember(field, field.FieldType, null, null)));
        }

        return [.. members.DistinctBy(member => member.Name)];
    }

    public static bool IsInit(MethodInfo? setter) =>
        setter?.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit)) == true;

    /// <summary>The other conditions of System.Text.Json's attribute are about a value, not about secrecy.</summary>
    public static bool IsHidden(MemberInfo member) => IsHiddenElsewhere(member) || WithOverridden(member).Any(level =>
        level.GetCustomAttribute<JsonIgnoreAttribute>() is { Condition: JsonIgnoreCondition.Always or JsonIgnoreCondition.WhenWriting });

    /// <summary>Whether it is hidden from Newtonsoft or from data contracts. Newtonsoft also looks at a class's interfaces.</summary>
    public static bool IsHiddenElsewhere(MemberInfo member) => WithOverridden(member)
        .Concat(member.ReflectedType!.GetInterfaces().SelectMany(contract => contract.GetMember(member.Name, Declared)))
        .SelectMany(level => level.CustomAttributes)
        .Select(mark => mark.AttributeType.FullName)
        .Any(name => name is "Newtonsoft.Json.JsonIgnoreAttribute" or "System.Runtime.Serialization.IgnoreDataMemberAttribute");

    /// <summary>Reads by reflection, for members that are read too seldom to compile.</summary>
    public object? GetValue(object target) => IsForbidden
        ? Undefined.Value
        : _getter is null ? ((FieldInfo)_member).GetValue(target)
        : _getter.Invoke(target, BindingFlags.DoNotWrapExceptions, null, null, null);

    public void SetValue(object target, object? value)
    {
        if (_setter is null)
        {
            ((FieldInfo)_member).SetValue(target, value);
        }
        else
        {
            _setter.Invoke(target, BindingFlags.DoNotWrapExceptions, null, [value], null);
        }
    }

    public DataMember Compile()
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            Read = GetValue;
            return this;
        }

        var isNumber = Type == typeof(int) || Type == typeof(double) || Type == typeof(decimal);
        var method = new DynamicMethod(
            ClrName, isNumber ? typeof(double) : typeof(object), [typeof(object), typeof(object)], restrictedSkipVisibility: true);
        var il = method.GetILGenerator();
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(DeclaringType.IsValueType ? OpCodes.Unbox : OpCodes.Castclass, DeclaringType);
        if (_getter is null)
        {
            il.Emit(OpCodes.Ldfld, (FieldInfo)_member);
        }
        else
        {
            il.Emit(DeclaringType.IsValueType ? OpCodes.Call : OpCodes.Callvirt, _getter);
        }

        if (Type == typeof(decimal))
        {
            il.Emit(OpCodes.Call, typeof(Scalars).GetMethod(nameof(Scalars.ToDouble))!);
        }
        else if (isNumber)
        {
            il.Emit(OpCodes.Conv_R8);
        }
        else if (Type.IsValueType)
        {
            il.Emit(OpCodes.Box, Type);
        }

        il.Emit(OpCodes.Ret);

        // A delegate that is closed over its first argument is quicker to call than a static one.
        if (isNumber)
        {
            ReadNumber = method.CreateDelegate<Func<object, double>>(this);
        }
        else
        {
            Read = method.CreateDelegate<Func<object, object?>>(this);
        }

        return this;
    }

    // An override may be marked at any level, and not only where the property began.
    private static IEnumerable<MemberInfo> WithOverridden(MemberInfo member)
    {
        yield return member;
        if (member is not PropertyInfo property || Overridden(property) is not { DeclaringType: { } origin }) yield break;
        for (var level = property.DeclaringType!.BaseType; level?.IsAssignableTo(origin) == true; level = level.BaseType)
        {
            foreach (var same in level.GetMember(member.Name, Declared)) yield return same;
        }
    }

    // An override may declare one accessor and inherit the other.
    private static MethodInfo? Accessor(PropertyInfo property, Func<PropertyInfo, MethodInfo?> pick) =>
        pick(property) ?? (Overridden(property) is { } overridden ? Accessor(overridden, pick) : null);

    private static PropertyInfo? Overridden(PropertyInfo property) =>
        (property.GetMethod ?? property.SetMethod)!.GetBaseDefinition().DeclaringType is { } origin && origin != property.DeclaringType
            ? origin.GetProperties(Declared).FirstOrDefault(candidate => candidate.Name == property.Name)
            : null;

    private bool ReadRefusesNull()
    {
        var context = new NullabilityInfoContext();
        var nullability = _member is PropertyInfo property ? context.Create(property) : context.Create((FieldInfo)_member);
        return nullability.WriteState == NullabilityState.NotNull;
    }
}
