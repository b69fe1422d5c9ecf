using System.Reflection;
using System.Runtime.CompilerServices;

namespace Jailed.HostValues;

/// <summary>A parameter of a host's method or constructor.</summary>
internal sealed class Parameter
{
    private Parameter(ParameterInfo parameter, NullabilityState nullability)
    {
        Declaration = parameter;
        Name = parameter.Name ?? $"#{parameter.Position + 1}";
        (Type, Position) = (TypeOf(parameter), parameter.Position);
        IsToken = IsTokenType(Type);
        RefusesNull = nullability == NullabilityState.NotNull;
        IsOptional = parameter.IsOptional || nullability == NullabilityState.Nullable;
        HasDefault = parameter.HasDefaultValue;
        Default = HasDefault ? parameter.DefaultValue : null;
        if (Default is not null && Nullable.GetUnderlyingType(Type) is { IsEnum: true } enumType)
        {
            Default = Enum.ToObject(enumType, Default);
        }

        RestElement = RestElementOf(parameter);
    }

    public ParameterInfo Declaration { get; }

    public string Name { get; }

    public Type Type { get; }

    public int Position { get; }

    /// <summary>Whether it takes the call's cancellation token, and no argument of the script's.</summary>
    public bool IsToken { get; }

    public bool RefusesNull { get; }

    /// <summary>Whether it has a default or is declared nullable.</summary>
    public bool IsOptional { get; }

    public bool HasDefault { get; }

    /// <summary>Null also stands for the default of a struct.</summary>
    public object? Default { get; }

    /// <summary>The element type of a <c>params</c> parameter.</summary>
    public Type? RestElement { get; }

    public static Parameter[] AllOf(MethodBase method)
    {
        var context = new NullabilityInfoContext();

        // Func<string, int> has one Invoke for "string" and "string?", so only the host's own declarations tell.
        var isAnnotated = !method.DeclaringType!.IsGenericType || !TypeNames.IsFramework(method.DeclaringType);
        return [.. method.GetParameters().Select(parameter => new Parameter(
            parameter, isAnnotated || parameter.ParameterType.IsValueType
                ? context.Create(parameter).WriteState
                : NullabilityState.Unknown))];
    }

    /// <summary>The name that the host wrote: a lambda's own, where its delegate type says only "arg1".</summary>
    public string NameIn(object receiver, HostMethod method) =>
        receiver is Delegate function && function.Method.GetParameters() is var own && own.Length >= method.Parameters.Length
            ? own[own.Length - method.Parameters.Length + Position].Name ?? Name
            : Name;

    public static Type? RestElementOf(ParameterInfo parameter) =>
        parameter.IsDefined(typeof(ParamArrayAttribute)) || parameter.IsDefined(typeof(ParamCollectionAttribute))
            ? Generics.ArgumentsOf(TypeOf(parameter), typeof(IEnumerable<>))?[0]
            : null;

    public static bool IsTokenType(Type type) => type == typeof(CancellationToken) || type == typeof(CancellationToken?);

    /// <summary>The type, without the reference of an <c>in</c> parameter.</summary>
    public static Type TypeOf(ParameterInfo parameter) =>
        parameter is { IsIn: true, IsOut: false, ParameterType.IsByRef: true }
            ? parameter.ParameterType.GetElementType()!
            : parameter.ParameterType;
}
