namespace Jailed.HostValues;

/// <summary>Types that are known by name, so that their libraries are neither needed nor loaded.</summary>
internal static class KnownTypes
{
    public const string JToken = "Newtonsoft.Json.Linq.JToken";
    public const string XmlNode = "System.Xml.XmlNode";
    public const string DataTable = "System.Data.DataTable";
    public const string DataView = "System.Data.DataView";
    public const string DataSet = "System.Data.DataSet";

    /// <summary>The class or interface of one of these names that a type is, derives from or implements. Otherwise null.</summary>
    public static Type? Find(Type type, params ReadOnlySpan<string> names)
    {
        for (var level = type; level is not null; level = level.BaseType)
        {
            if (names.Contains(NameOf(level))) return level;
        }

        foreach (var contract in type.GetInterfaces())
        {
            if (names.Contains(NameOf(contract))) return contract;
        }

        return null;
    }

    public static bool Is(Type type, params ReadOnlySpan<string> names) => Find(type, names) is not null;

    /// <summary>These are service providers by their base class, and provide nothing.</summary>
    public static bool IsTabular(Type type) => Is(type, DataTable, DataView, DataSet);

    public static bool IsXml(Type type) => Is(type, XmlNode, "System.Xml.Linq.XObject");

    /// <summary>The type in an F# option, or null.</summary>
    public static Type? OptionItemOf(Type type) =>
        Find(type, "Microsoft.FSharp.Core.FSharpOption`1", "Microsoft.FSharp.Core.FSharpValueOption`1")?.GenericTypeArguments[0];

    /// <summary>The entity's own class, for one of EF Core's lazy-loading proxies. Otherwise the type.</summary>
    public static Type WithoutProxy(Type type) =>
        type.Assembly.IsDynamic && Is(type, "Microsoft.EntityFrameworkCore.Proxies.Internal.IProxyLazyLoader") ? type.BaseType! : type;

    private static string NameOf(Type type) => type.IsNested ? "" : $"{type.Namespace}.{type.Name}";
}
