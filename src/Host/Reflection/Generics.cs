namespace Jailed.HostValues;

/// <summary>Gets from a runtime type to code that is generic over its type arguments.</summary>
internal static class Generics
{
    /// <summary>The type arguments with which a type is, or implements, a generic definition.</summary>
    public static Type[]? ArgumentsOf(Type type, Type definition) =>
        type.GetInterfaces().Prepend(type).FirstOrDefault(candidate => Is(candidate, definition))?.GetGenericArguments();

    /// <summary>What an enumeration gives, or <see cref="object"/> if the type does not say.</summary>
    public static Type ItemOf(Type type) => ArgumentsOf(type, typeof(IEnumerable<>))?[0] ?? typeof(object);

    public static bool Is(Type type, Type definition) => type.IsGenericType && type.GetGenericTypeDefinition() == definition;

    public static T Create<T>(Type definition, Type[] typeArguments, params object[] arguments) =>
        (T)Activator.CreateInstance(definition.MakeGenericType(typeArguments), arguments)!;
}
