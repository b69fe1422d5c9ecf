using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Jailed.HostValues;

/// <summary>The host's own JSON options, and what they say of each type. Thread-safe.</summary>
internal sealed class Serializer
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, Serializer> Known = [];

    private readonly ConcurrentDictionary<Type, Contract> _contracts = new();

    private Serializer(JsonSerializerOptions hosts)
    {
        // As at a first serialization, so that a later change fails instead of being ignored.
        var canResolve = hosts.TypeInfoResolver is not null || JsonSerializer.IsReflectionEnabledByDefault;
        if (canResolve) hosts.MakeReadOnly(populateMissingResolver: true);

        // A source-generated context knows no anonymous types and no services.
        Options = new(hosts) { TypeInfoResolver = JsonTypeInfoResolver.Combine(hosts.TypeInfoResolver, new DefaultJsonTypeInfoResolver()) };
        Options.MakeReadOnly();
    }

    public JsonSerializerOptions Options { get; }

    public static Serializer For(JsonSerializerOptions options) => Known.GetValue(options, static options => new(options));

    public static bool IsNumber(Type type) => Scalars.Includes(type) && type != typeof(char) && type != typeof(BigInteger)
        && Generics.ArgumentsOf(type, typeof(INumber<>)) is not null;

    public static bool IsHostCode(JsonConverter? converter) =>
        converter is not null && converter.GetType().Assembly != typeof(JsonSerializer).Assembly;

    /// <summary>Whether the host gave one, in the options or on the type.</summary>
    public bool HasConverter(Type type) =>
        type.IsDefined(typeof(JsonConverterAttribute), inherit: false) || Options.Converters.Any(converter => converter.CanConvert(type));

    /// <exception cref="ScriptVisibleException">The options cannot describe the type.</exception>
    public Contract ContractOf(Type type) => _contracts.GetOrAdd(type, type => new(InfoOf(type)));

    public bool CanDescribe(Type type)
    {
        try
        {
            return ContractOf(type) is not null;
        }
        catch (ScriptVisibleException)
        {
            return false;
        }
    }

    /// <summary>For a type that only the serializer can make. Otherwise null.</summary>
    public JsonSlot? SlotToRead(Type type)
    {
        var key = DictionaryAccess.EntryTypesOf(type)?[0];
        var hasOwnKeys = key is not null && key != typeof(string) && (key.IsEnum || HasConverter(key));
        return type.IsEnum || HasConverter(type) || hasOwnKeys ? ContractOf(type).Slot : null;
    }

    private JsonTypeInfo InfoOf(Type type)
    {
        try
        {
            return Options.GetTypeInfo(type);
        }
        catch (Exception e) when (e is InvalidOperationException or NotSupportedException or ArgumentException)
        {
            throw new ScriptVisibleException($"The host's SerializerOptions cannot describe {TypeNames.Of(type)}.", e);
        }
    }
}
