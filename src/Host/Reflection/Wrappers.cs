using System.Reflection;
using System.Text;
using System.Text.Json.Nodes;

namespace Jailed.HostValues;

/// <summary>Tells the types whose properties are not their data. Reading or filling those would give a wrong value in silence.</summary>
internal static class Wrappers
{
    private const BindingFlags AnyInstance =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public static string WayOut(Type type) => $"the host can use JSON, a dictionary or a record in place of {TypeNames.Of(type)}, "
        + "or give SerializerOptions a converter for it";

    /// <summary>A node of some document model, which may stand for a boolean, a number or a string. Even its truth would mislead.</summary>
    public static bool IsDocumentNode(Type type)
    {
        if (type.IsAssignableTo(typeof(JsonNode))) return false;
        var standsForAny = ConversionsOf(type).IsSupersetOf([typeof(bool), typeof(string), typeof(double)]);
        return standsForAny || KnownTypes.Is(type, "YamlDotNet.RepresentationModel.YamlNode");
    }

    /// <summary>A value whose data is behind an indexer or a conversion, and in no property. A service is not one.</summary>
    public static bool IsOpaque(Type type)
    {
        if (type == typeof(StringBuilder)) return true;
        if (KnownTypes.Is(type, "Microsoft.Extensions.Configuration.IConfiguration", "System.Data.IDataRecord")) return true;

        // These show their time and no more, so that two ids would pass for one.
        if (KnownTypes.Is(type, "MongoDB.Bson.ObjectId", "LiteDB.ObjectId")) return true;
        var properties = type.GetProperties(BindingFlags.Public | BindingFlags.Instance);
        var showsData = properties.Any(property => property.GetIndexParameters().Length == 0)
            || type.GetFields(BindingFlags.Public | BindingFlags.Instance).Length > 0;
        if (showsData || !HasState(type)) return false;
        var comparesByValue = type.GetMethod(nameof(Equals), [typeof(object)])?.DeclaringType != typeof(object);
        return comparesByValue || properties.Length > 0 || ConversionsOf(type).Count > 0;
    }

    public static bool HasState(Type? type) => type is not null && (type.GetFields(AnyInstance).Length > 0 || HasState(type.BaseType));

    private static HashSet<Type> ConversionsOf(Type type) =>
    [
        .. type.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.FlattenHierarchy)
            .Where(method => method.Name is "op_Implicit" or "op_Explicit" && !method.ReturnType.IsAssignableFrom(type))
            .Select(method => method.ReturnType),
    ];
}
