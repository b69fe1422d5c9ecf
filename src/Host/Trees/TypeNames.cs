using System.Runtime.CompilerServices;

namespace Jailed.HostValues;

/// <summary>What the name of a type tells, and how to show it in a message.</summary>
internal static class TypeNames
{
    public static string Of(Type type) => type switch
    {
        _ when Nullable.GetUnderlyingType(type) is { } underlying => Of(underlying),
        _ when IsAnonymous(type) => "anonymous type",
        { IsArray: true } => Of(type.GetElementType()!) + "[]",
        { IsGenericType: true } => $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GetGenericArguments().Select(Of))}>",
        _ => type.Name,
    };

    public static bool IsAnonymous(Type type) =>
        type.Name.Contains("AnonymousType", StringComparison.Ordinal) && type.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false);

    public static bool IsFramework(Type type) => IsIn(type, "System") || IsIn(type, "Microsoft");

    /// <summary>Whether a type is in a namespace or one below it.</summary>
    public static bool IsIn(Type type, string space) =>
        type.Namespace is { } own
        && own.StartsWith(space, StringComparison.Ordinal)
        && (own.Length == space.Length || own[space.Length] == '.');
}
