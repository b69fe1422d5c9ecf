using System.Reflection;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Jailed.HostValues;

/// <summary>What the host's JSON API shows of one type, and takes for it.</summary>
internal sealed class Contract
{
    public Contract(JsonTypeInfo info)
    {
        Info = info;
        var properties = info.Kind == JsonTypeInfoKind.Object ? info.Properties : [];
        var usable = properties.Where(property => !ForbiddenTypes.Contains(property.PropertyType) && !IsHidden(property)).ToList();
        Members = [.. usable.Where(property => !property.IsExtensionData).Select(property => new ContractMember(info, property))];
        ExtensionData = usable.Find(property => property.IsExtensionData) is { } rest ? new(info, rest) : null;
    }

    public JsonTypeInfo Info { get; }

    public Type Type => Info.Type;

    public ContractMember[] Members { get; }

    public ContractMember? ExtensionData { get; }

    /// <summary>Serializes a whole value of the type.</summary>
    public JsonSlot Slot => field ??= new(Info.Options, Type);

    /// <summary>The derived type that the API would write a value as, or null for the type itself.</summary>
    /// <exception cref="ScriptVisibleException">The API would refuse the value.</exception>
    public JsonDerivedType? DerivedTypeFor(Type runtime)
    {
        if (Info.PolymorphismOptions is not { } choices) return null;
        var handling = choices.UnknownDerivedTypeHandling;
        var takesNearest = handling == JsonUnknownDerivedTypeHandling.FallBackToNearestAncestor;
        var candidates = choices.DerivedTypes.Where(derived => runtime.IsAssignableTo(derived.DerivedType)).ToList();
        foreach (var derived in candidates)
        {
            var isNearest = candidates.TrueForAll(other => derived.DerivedType.IsAssignableTo(other.DerivedType));
            if (derived.DerivedType == runtime || (isNearest && takesNearest)) return derived;
        }

        if (runtime != Type && handling == JsonUnknownDerivedTypeHandling.FailSerialization)
        {
            var (name, baseName) = (TypeNames.Of(runtime), TypeNames.Of(Type));
            throw new ScriptVisibleException($"The host's SerializerOptions do not list {name} as a derived type of {baseName}.");
        }

        return candidates.Cast<JsonDerivedType?>().FirstOrDefault(derived => derived!.Value.DerivedType == Type);
    }

    // A member that is marked for another serializer stays hidden too.
    private static bool IsHidden(JsonPropertyInfo property) =>
        property.AttributeProvider is MemberInfo member && DataMember.IsHiddenElsewhere(member);
}
