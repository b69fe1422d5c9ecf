using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace Jailed.HostValues;

/// <summary>Makes a host's records, classes and structs from trees, by a public constructor and public setters.</summary>
internal sealed class ObjectFactory
{
    private readonly Type _type;
    private readonly ConstructorInfo? _constructor;
    private readonly (Parameter Parameter, string? Name)[] _parameters;
    private readonly (DataMember Member, bool IsRequired, bool RefusesNull)[] _setters;

    private ObjectFactory(Type type, ConstructorInfo? constructor)
    {
        (_type, _constructor) = (type, constructor);
        var members = DataMember.AllOf(type);
        _parameters =
            [.. (constructor is null ? [] : Parameter.AllOf(constructor)).Select(parameter => (parameter, NameOf(parameter, members)))];

        // What a class inherits from the framework is no more the script's to set than the framework's own classes are.
        _setters =
        [
            .. members
                .Where(member => member is { CanInitialize: true, IsForbidden: false } && !TypeNames.IsFramework(member.DeclaringType))
                .Where(member => !_parameters.Any(parameter => parameter.Name == member.Name))
                .Select(member => (member, member.IsRequired, member.RefusesNull)),
        ];
    }

    /// <summary>The constructor's parameters, each with the key that fills it, or null if a script may not.</summary>
    public IReadOnlyList<(Parameter Parameter, string? Name)> Parameters => _parameters;

    public IEnumerable<DataMember> Setters => _setters.Select(setter => setter.Member);

    /// <summary>Null for the framework's types, whose constructors open files and sockets. Pairs and tuples are the exception.</summary>
    public static ObjectFactory? For(Type type)
    {
        if (type.IsAbstract
            || type.IsAssignableTo(typeof(IEnumerable))
            || type.IsAssignableTo(typeof(IExposure))
            || (TypeNames.IsFramework(type) && !IsTuple(type)))
        {
            return null;
        }

        var usable = type
            .GetConstructors()
            .Where(candidate => candidate.GetParameters().All(parameter => HostMethod.CanBox(Parameter.TypeOf(parameter))))
            .ToList();
        var constructor = usable.Find(candidate => candidate.IsDefined(typeof(JsonConstructorAttribute)))
            ?? usable.Find(candidate => candidate.GetParameters().Length == 0)
            ?? (usable.Count == 1 ? usable[0] : null);
        return constructor is not null || (type.IsValueType && usable.Count == 0) ? new(type, constructor) : null;
    }

    /// <summary>How many of an object's keys this type has no use for.</summary>
    public int CountUnused(IReadOnlyDictionary<string, object?> entries) =>
        entries.Count
        - _parameters.Count(parameter => parameter.Name is { } name && entries.ContainsKey(name))
        - _setters.Count(setter => entries.ContainsKey(setter.Member.Name));

    /// <summary>The object, or a <see cref="Mismatch"/>.</summary>
    public object? Build(TreeConverter converter, object tree)
    {
        if (tree is IReadOnlyList<object?> items && IsTuple(_type) && items.Count == _parameters.Length)
        {
            tree = _parameters.Zip(items).ToDictionary(pair => pair.First.Name!, pair => pair.Second);
        }

        if (tree is not IReadOnlyDictionary<string, object?> entries)
        {
            return Mismatch.Of(tree, _type);
        }

        var arguments = new object?[_parameters.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            var (parameter, name) = _parameters[i];
            var node = name is null ? Undefined.Value : Find(converter, entries, name);
            arguments[i] = node is Undefined && (parameter.IsOptional || name is null)
                ? parameter.Default
                : converter.Convert(node, parameter.Type, parameter.RefusesNull);
            if (arguments[i] is Mismatch mismatch)
            {
                return mismatch.Under(name!);
            }
        }

        var values = new object?[_setters.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var (member, isRequired, refusesNull) = _setters[i];
            var node = Find(converter, entries, member.Name);
            values[i] = node is not Undefined ? converter.Convert(node, member.Type, refusesNull)
                : isRequired ? new Mismatch("is required")
                : node;
            if (values[i] is Mismatch mismatch)
            {
                return mismatch.Under(member.Name);
            }
        }

        return converter.RunHostCode(_type, () => Construct(arguments, values));
    }

    private object Construct(object?[] arguments, object?[] values)
    {
        var made = _constructor?.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null) ?? Activator.CreateInstance(_type)!;
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] is not Undefined)
            {
                _setters[i].Member.SetValue(made, values[i]);
            }
        }

        return made;
    }

    private static bool IsTuple(Type type) =>
        TypeNames.IsFramework(type) && (type.IsAssignableTo(typeof(ITuple)) || Generics.Is(type, typeof(KeyValuePair<,>)));

    // Null for a parameter that fills a member which JsonIgnore hides: a script may not set what it may not see.
    private string? NameOf(Parameter parameter, DataMember[] members)
    {
        const BindingFlags AnyCase = BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase;
        var shown = members.FirstOrDefault(member => member.ClrName.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
        var fillsMember = _type.GetMember(parameter.Name, MemberTypes.Property | MemberTypes.Field, AnyCase).Length > 0;
        return shown?.Name ?? (fillsMember ? null : parameter.Name);
    }

    private static object? Find(TreeConverter converter, IReadOnlyDictionary<string, object?> entries, string name)
    {
        if (entries.TryGetValue(name, out var exact))
        {
            return exact;
        }

        foreach (var (key, value) in entries)
        {
            converter.Call.Poll();
            if (key.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        return Undefined.Value;
    }
}
