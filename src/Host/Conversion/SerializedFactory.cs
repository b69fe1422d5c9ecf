using System.Reflection;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Jailed.HostValues;

/// <summary>
/// Makes a record as the host's JSON API would, from its contract. It goes member by member, so that the host's own
/// objects, dates and callbacks can be in it, and forbidden types cannot.
/// </summary>
internal sealed class SerializedFactory : RecordFactory
{
    private readonly Contract _contract;
    private readonly ConstructorInfo? _constructor;
    private readonly ContractMember[] _members;
    private readonly HashSet<string> _names;

    private SerializedFactory(Contract contract)
    {
        _contract = contract;
        _constructor = Info.CreateObject is null ? Info.ConstructorAttributeProvider as ConstructorInfo : null;
        _members = Array.FindAll(contract.Members, member => IsPassed(member) || member.Property.Set is not null || IsPopulated(member));
        var names = Info.Properties.Where(known => !known.IsExtensionData).Select(known => known.Name);
        _names = new(names, Info.Options.PropertyNameCaseInsensitive ? StringComparer.OrdinalIgnoreCase : null);
    }

    public override IEnumerable<RecordKey> Keys => _members.Select(member =>
        new RecordKey(member.Name, member.IsConverted ? null : member.Declaration, !IsRequired(member)));

    protected override bool TakesNothing => _members.Length == 0 && _contract is { ExtensionData: null, Info.PolymorphismOptions: null };

    private JsonTypeInfo Info => _contract.Info;

    private bool CanConstruct => Info.CreateObject is not null || (_constructor is not null && !Info.Type.IsAbstract);

    public static SerializedFactory? For(Contract contract) =>
        contract.Info.Kind == JsonTypeInfoKind.Object && new SerializedFactory(contract) is var factory
        && (factory.CanConstruct || contract.Info.PolymorphismOptions is not null)
            ? factory
            : null;

    public override object? Build(TreeConverter converter, object tree)
    {
        if (tree is not IReadOnlyDictionary<string, object?> entries) return Mismatch.Of(tree, Info.Type);
        var key = Info.PolymorphismOptions?.TypeDiscriminatorPropertyName;
        if (key is not null && entries.TryGetValue(key, out var discriminator))
        {
            entries = entries.Where(entry => entry.Key != key).ToDictionary();
            if (DerivedType(discriminator) is { } type) return converter.Convert(entries, type);
            var unknown = new Mismatch($"names no derived type of {TypeNames.Of(Info.Type)}");
            if (!Info.PolymorphismOptions!.IgnoreUnrecognizedTypeDiscriminators) return unknown.Under(key);
        }

        if (!CanConstruct) return Mismatch.Of(tree, Info.Type, $"it needs the key {PathText.Quote(key!)}");
        var values = new object?[_members.Length];
        foreach (var (index, member) in _members.Index())
        {
            var node = Find(converter, entries, member.Name, Info.Options.PropertyNameCaseInsensitive);
            if (node is Undefined && IsRequired(member)) return new Mismatch("is required").Under(member.Name);
            values[index] = node is Undefined ? node : converter.Convert(node, member);
            if (values[index] is Mismatch mismatch) return mismatch.Under(member.Name);
        }

        var rest = Rest(converter, entries);
        return rest as Mismatch ?? converter.RunHostCode(Info.Type, () => Construct(values, rest));
    }

    private Type? DerivedType(object? discriminator) => Info.PolymorphismOptions!.DerivedTypes
        .Where(choice => choice.TypeDiscriminator is int number ? discriminator is double given && given == number
            : discriminator is string && discriminator.Equals(choice.TypeDiscriminator))
        .Select(choice => choice.DerivedType)
        .FirstOrDefault();

    // An option that leaves a member out of a view must not make that view unfit to come back.
    private bool IsRequired(ContractMember member) => member.Property.IsRequired
        || (IsPassed(member) && !member.IsConditional
            && member.Property.AssociatedParameter is { HasDefaultValue: false, IsNullable: false });

    private bool IsPassed(ContractMember member) =>
        _constructor is not null && member.Property.AssociatedParameter is { IsMemberInitializer: false };

    private bool IsPopulated(ContractMember member) => member.Property is { Set: null, Get: not null } property
        && (property.ObjectCreationHandling ?? Info.PreferredPropertyObjectCreationHandling ?? Info.Options.PreferredObjectCreationHandling)
            == JsonObjectCreationHandling.Populate
        && ObjectFactory.CopierOf(member.Type) is not null;

    /// <summary>The extension data, null if there is none, or a <see cref="Mismatch"/>.</summary>
    private object? Rest(TreeConverter converter, IReadOnlyDictionary<string, object?> entries)
    {
        var rest = entries.Where(entry => !_names.Contains(entry.Key)).ToDictionary();
        if (rest.Count == 0) return null;
        if (_contract.ExtensionData is { } member) return JsonConversion.Read(converter, rest, member.Slot);
        var isRefused = (Info.UnmappedMemberHandling ?? Info.Options.UnmappedMemberHandling) == JsonUnmappedMemberHandling.Disallow;
        return isRefused ? new Mismatch($"is no member of {TypeNames.Of(Info.Type)}").Under(rest.Keys.First()) : null;
    }

    private object Construct(object?[] values, object? rest)
    {
        var given = _members.Zip(values).Where(pair => pair.Second is not Undefined).ToList();
        var arguments = _constructor?.GetParameters().Select(known => known.HasDefaultValue ? known.DefaultValue : null).ToArray();
        foreach (var (member, value) in given)
        {
            if (IsPassed(member)) arguments![member.Property.AssociatedParameter!.Position] = value;
        }

        var made = _constructor?.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null) ?? Info.CreateObject!();
        Info.OnDeserializing?.Invoke(made);
        foreach (var (member, value) in given.Where(pair => !IsPassed(pair.First))) Set(made, member, value);
        if (rest is not null) Set(made, _contract.ExtensionData!, rest);
        Info.OnDeserialized?.Invoke(made);
        return made;
    }

    private static void Set(object owner, ContractMember member, object? value)
    {
        // Generated code sets an init accessor only in an initializer, and its setter throws.
        if (member.Declaration is PropertyInfo { SetMethod: { } setter } && DataMember.IsInit(setter))
        {
            setter.Invoke(owner, BindingFlags.DoNotWrapExceptions, null, [value], null);
        }
        else if (member.Property.Set is { } set)
        {
            set(owner, value);
        }
        else
        {
            ObjectFactory.CopierOf(member.Type)?.Invoke(value, member.Property.Get!(owner));
        }
    }
}
