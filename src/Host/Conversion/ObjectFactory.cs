using System.Reflection;
using System.Text.Json.Serialization;

namespace Jailed.HostValues;

/// <summary>Makes a record by a public constructor and public setters, and fills the collections that it holds without a setter.</summary>
internal sealed class ObjectFactory : RecordFactory
{
    private readonly Type _type;
    private readonly ConstructorInfo? _constructor;
    private readonly (Parameter Parameter, string? Name)[] _parameters;
    private readonly (DataMember Member, bool IsRequired, bool RefusesNull, Action<object?, object?>? Fill)[] _members;

    private ObjectFactory(Type type, ConstructorInfo? constructor)
    {
        (_type, _constructor) = (type, constructor);
        var members = DataMember.AllOf(type);
        var parameters = constructor is null ? [] : Parameter.AllOf(constructor);
        _parameters = [.. parameters.Select(parameter => (parameter, NameOf(parameter, members)))];

        // What a class inherits from the framework is no more the script's to set than the framework's own classes are.
        _members =
        [
            .. from member in members
               where !member.IsForbidden && !TypeNames.IsFramework(member.DeclaringType)
               where !_parameters.Any(parameter => parameter.Name == member.Name)
               let fill = member.CanInitialize ? null : FillerOf(member)
               where member.CanInitialize || fill is not null
               select (member, member.IsRequired, member.RefusesNull, fill),
        ];
    }

    public override IEnumerable<RecordKey> Keys => _parameters
        .Where(entry => entry.Name is not null)
        .Select(entry => new RecordKey(entry.Name!, entry.Parameter.Declaration, entry.Parameter.IsOptional))
        .Concat(_members.Select(entry => new RecordKey(entry.Member.Name, entry.Member.Declaration, !entry.IsRequired)));

    public static ObjectFactory? For(Type type)
    {
        if (type.IsAbstract) return null;
        var usable = Array.FindAll(type.GetConstructors(), found => found.GetParameters().Select(Parameter.TypeOf).All(HostMethod.CanBox));
        var constructor = Array.Find(usable, candidate => candidate.IsDefined(typeof(JsonConstructorAttribute)))
            ?? Array.Find(usable, candidate => candidate.GetParameters().Length == 0)
            ?? (usable is [var only] ? only : null);
        return constructor is not null || (type.IsValueType && usable.Length == 0) ? new(type, constructor) : null;
    }

    /// <summary>Puts the items of one collection of a type into another. Null for a type that cannot be filled.</summary>
    public static Action<object?, object?>? CopierOf(Type type)
    {
        if (type.IsArray || type.IsValueType || CollectionFactory.For(type) is null) return null;
        if (Generics.ArgumentsOf(type, typeof(ICollection<>)) is not { } item) return null;
        var copy = typeof(ObjectFactory).GetMethod(nameof(Copy), BindingFlags.NonPublic | BindingFlags.Static)!;
        return copy.MakeGenericMethod(item).CreateDelegate<Action<object?, object?>>();
    }

    public override object? Build(TreeConverter converter, object tree)
    {
        if (tree is IReadOnlyList<object?> items && IsTuple(_type) && items.Count == _parameters.Length)
        {
            tree = _parameters.Zip(items).ToDictionary(pair => pair.First.Name!, pair => pair.Second);
        }

        if (tree is not IReadOnlyDictionary<string, object?> entries) return Mismatch.Of(tree, _type);
        var arguments = new object?[_parameters.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            var (parameter, name) = _parameters[i];
            var node = name is null ? Undefined.Value : Find(converter, entries, name);
            var takesDefault = node is Undefined && (parameter.IsOptional || name is null);
            arguments[i] = takesDefault ? parameter.Default : converter.Convert(node, parameter.Type, parameter.RefusesNull);
            if (arguments[i] is Mismatch mismatch) return mismatch.Under(name!);
        }

        var values = new object?[_members.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var (member, isRequired, refusesNull, _) = _members[i];
            var node = Find(converter, entries, member.Name);
            if (node is Undefined && isRequired) return new Mismatch("is required").Under(member.Name);
            values[i] = node is Undefined ? node : converter.Convert(node, member.Type, refusesNull);
            if (values[i] is Mismatch mismatch) return mismatch.Under(member.Name);
        }

        // A class that only holds collections may be a wrapper, whose keys are not its properties.
        var isWrapper = arguments.Length == 0 && _members is [_, ..] && _members.All(entry => entry.Fill is not null);
        var usesNoKey = entries.Count > 0 && values.All(value => value is Undefined);
        if (isWrapper && usesNoKey) return Mismatch.Of(tree, _type, Wrappers.WayOut(_type));
        return converter.RunHostCode(_type, () => Construct(arguments, values));
    }

    /// <summary>Only for a collection that is the object's own: any other getter may give one that is shared.</summary>
    private static Action<object?, object?>? FillerOf(DataMember member)
    {
        var isOwn = member.IsStored || KnownTypes.Is(member.DeclaringType, "Google.Protobuf.IMessage");
        return isOwn && !member.HasHiddenSetter ? CopierOf(member.Type) : null;
    }

    private static void Copy<T>(object? items, object? target)
    {
        if (items is null || target is not ICollection<T> { IsReadOnly: false } collection || items == target) return;
        collection.Clear();
        foreach (var item in (ICollection<T>)items) collection.Add(item);
    }

    private object Construct(object?[] arguments, object?[] values)
    {
        var made = _constructor?.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null) ?? Activator.CreateInstance(_type)!;
        foreach (var ((member, _, _, fill), value) in _members.Zip(values))
        {
            if (value is Undefined) continue;
            if (fill is null) member.SetValue(made, value);
            else fill(value, member.GetValue(made));
        }

        return made;
    }

    // Null for a parameter that fills a hidden member: a script may not set what it may not see.
    private string? NameOf(Parameter parameter, DataMember[] members)
    {
        const BindingFlags AnyCase = BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase;
        var shown = members.FirstOrDefault(member => member.ClrName.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
        var fillsMember = _type.GetMember(parameter.Name, MemberTypes.Property | MemberTypes.Field, AnyCase).Length > 0;
        return shown?.Name ?? (fillsMember ? null : parameter.Name);
    }
}
