using System.Reflection;
using Jailed.HostValues;

namespace Jailed.Declarations;

/// <summary>
/// Applies the views' rules, which are about runtime types, to a declared type, and finds the declarations behind what they
/// show.
/// </summary>
internal static class Surface
{
    private const BindingFlags Instance = BindingFlags.Public | BindingFlags.Instance;

    /// <summary>For a host's interface, the rules are applied to a class that implements it and adds nothing.</summary>
    public static HostType Of(Type type)
    {
        var hasStandIn = type.IsInterface && !TypeNames.IsFramework(type) && !ForbiddenTypes.Contains(type)
            && !Levels(type).Any(level => level.GetMethods(BindingFlags.Public | BindingFlags.Static).Any(method => method.IsVirtual));
        return HostType.Of(hasStandIn ? DispatchProxy.Create(type, typeof(StandIn)).GetType() : type);
    }

    public static IEnumerable<(DataMember Member, Annotated Type)> Data(Type type, IEnumerable<DataMember> members) =>
        from member in members
        let declaration = DeclarationOf(type, member)
        where !type.IsInterface || declaration is PropertyInfo { GetMethod.IsAbstract: true }
        select (member, Annotated.Of(declaration));

    public static MemberInfo DeclarationOf(Type type, DataMember member) => (type.IsInterface ? Levels(type) : [member.DeclaringType])
        .SelectMany(
            level => level.GetMember(member.ClrName, MemberTypes.Property | MemberTypes.Field, Instance | BindingFlags.DeclaredOnly))
        .First(candidate => candidate is not PropertyInfo property || property.GetIndexParameters().Length == 0);

    /// <summary>The overloads that a shape lets a script call, by name. A property hides a method of its name.</summary>
    public static IEnumerable<IGrouping<string, MethodInfo>> Methods(Type type, ObjectShape shape) =>
        from callable in shape.Callable
        where shape.IndexOf(callable.Key) < 0
        from method in callable.Value.Overloads
        let declaration = Levels(type).SelectMany(level => level.GetMethods(Instance)).FirstOrDefault(found => Declares(found, method))
        where declaration is not null && (!type.IsInterface || declaration.IsAbstract || method.IsOptedIn)
        group declaration by callable.Key;

    private static IEnumerable<Type> Levels(Type type) => type.GetInterfaces().Prepend(type);

    private static bool Declares(MethodInfo candidate, HostMethod method) =>
        candidate is { IsSpecialName: false, IsGenericMethod: false } && candidate.Name == method.ClrName
        && candidate.GetParameters().Select(Parameter.TypeOf).SequenceEqual(method.Parameters.Select(parameter => parameter.Type));

#pragma warning disable CA1852 // DispatchProxy derives from it.
    private class StandIn : DispatchProxy
#pragma warning restore CA1852
    {
        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) =>
            throw new NotSupportedException("Only the type of a stand-in is used.");
    }
}
