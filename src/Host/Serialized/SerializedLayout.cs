using System.Runtime.CompilerServices;

namespace Jailed.HostValues;

/// <summary>The keys that the host's JSON API writes for the objects of one type.</summary>
internal sealed class SerializedLayout
{
    private static readonly ConditionalWeakTable<Type, object> Variants = [];
    private static int _lastVariant;

    private readonly Dictionary<string, ContractMember> _byName;

    private SerializedLayout(Contract contract, ObjectShape methods, KeyValuePair<string, object>? discriminator)
    {
        var listed = methods.IsListed ? methods.Data.Select(member => member.ClrName).ToHashSet() : null;
        Members = Array.FindAll(contract.Members, member => member.IsShown && listed?.Contains(member.Declaration?.Name ?? "") != false);
        _byName = Members.ToDictionary(member => member.Name);
        (Discriminator, ExtensionData) = (discriminator, listed is null ? contract.ExtensionData : null);

        var isDynamic = !methods.IsListed && methods.Type.Form == HostForm.Dictionary;
        HasFixedKeys = ExtensionData is null && !isDynamic && !Members.Any(member => member.IsConditional);
        KeysAreStored = ExtensionData?.IsStored != false && Members.All(member => member.IsStored || !member.IsConditional);

        var isOwnType = discriminator is null && contract.Type == KnownTypes.WithoutProxy(methods.Type.Type);
        Variant = isOwnType ? 0 : (2 * VariantOf(contract.Type)) + (discriminator is null ? 0 : 1);

        string[] names = [.. discriminator is { Key: var name } ? [name] : (string[])[], .. Members.Select(member => member.Name)];
        var policy = contract.Info.Options.PropertyNamingPolicy;
        AsData = methods.Renamed(HasFixedKeys ? names : null, policy);
        AsGlobal = methods.IsListed ? AsData : methods.Type.AsGlobal.Renamed(HasFixedKeys ? names : null, policy);
    }

    public ContractMember[] Members { get; }

    public ContractMember? ExtensionData { get; }

    /// <summary>The key that names a derived type, and its value.</summary>
    public KeyValuePair<string, object>? Discriminator { get; }

    public bool HasFixedKeys { get; }

    /// <summary>Whether listing the keys runs none of the host's getters.</summary>
    public bool KeysAreStored { get; }

    /// <inheritdoc cref="HostObject.Variant"/>
    public int Variant { get; }

    public ObjectShape AsData { get; }

    public ObjectShape AsGlobal { get; }

    public static SerializedLayout Of(Serializer serializer, Type declared, HostType actual)
    {
        var contract = serializer.ContractOf(declared);
        if (contract.DerivedTypeFor(KnownTypes.WithoutProxy(actual.Type)) is not { } derived) return new(contract, actual.AsData, null);
        var name = contract.Info.PolymorphismOptions!.TypeDiscriminatorPropertyName;
        KeyValuePair<string, object>? discriminator = derived.TypeDiscriminator is { } value ? new(name, value) : null;
        return new(serializer.ContractOf(derived.DerivedType), actual.AsData, discriminator);
    }

    /// <summary>For an exposure, or for a type as it is declared.</summary>
    public static SerializedLayout Of(Contract contract, ObjectShape methods) => new(contract, methods, null);

    /// <summary>A positive number for each type.</summary>
    public static int VariantOf(Type type) => (int)Variants.GetValue(type, static _ => Interlocked.Increment(ref _lastVariant));

    public ContractMember? Find(string? name) => name is null ? null : _byName.GetValueOrDefault(name);
}
