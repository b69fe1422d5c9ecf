using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Jailed.HostValues;

/// <summary>One overload that a script could call.</summary>
internal sealed class HostMethod
{
    private static readonly HashSet<string> ObjectMembers = [.. typeof(object).GetMethods().Select(method => method.Name)];

    private readonly MethodInfo _method;
    private MethodInvoker? _invoker;
    private Parameter[]? _parameters;
    private StrongBox<int>? _maxArguments;

    private HostMethod(MethodInfo method, bool optedIn) =>
        (_method, IsOptedIn, Name) = (method, optedIn, JsonNamingPolicy.CamelCase.ConvertName(method.Name));

    /// <summary>The name in the script.</summary>
    public string Name { get; }

    public string ClrName => _method.Name;

    /// <summary>Whether <see cref="JailCallableAttribute"/> covers it.</summary>
    public bool IsOptedIn { get; }

    /// <summary>Ending an object's life is for the host, unless it says otherwise about that very method.</summary>
    public bool IsDisposal => IsDisposalMethod(_method);

    public bool IsFromFramework => TypeNames.IsFramework(_method.DeclaringType!);

    /// <summary>Whether the declared result is nothing, or a task of nothing, whatever task is really returned.</summary>
    public bool HasNoResult => _method.ReturnType == typeof(void) || _method.ReturnType == typeof(Task);

    /// <summary>Whether <see cref="Parameters"/> has done its one-off reflection.</summary>
    public bool IsPrepared => _parameters is not null;

    /// <summary>The arguments that it has room for.</summary>
    public int MaxArguments => (_maxArguments ??= new(CountArguments())).Value;

    public Parameter[] Parameters => _parameters ??= Parameter.AllOf(_method);

    public static HostMethod[] AllOf(Type type)
    {
        var promised = OptedInByInterfaces(type);
        return
        [
            .. type.GetMethods(BindingFlags.Public | BindingFlags.Instance)
                .Concat(promised.Where(method => method.DeclaringType!.IsInterface))
                .Where(method =>
                    !method.IsSpecialName && !ObjectMembers.Contains(method.Name) && !method.IsDefined(typeof(CompilerGeneratedAttribute)))
                .Where(method => method.GetBaseDefinition().DeclaringType != typeof(MarshalByRefObject))
                .Select(method => TryCreate(method, IsMarked(method) || IsMarked(method.GetBaseDefinition()) || promised.Contains(method)))
                .OfType<HostMethod>(),
        ];
    }

    /// <summary>Null for a method that is generic, or that takes or returns what cannot be boxed.</summary>
    public static HostMethod? TryCreate(MethodInfo method, bool optedIn) =>
        !method.ContainsGenericParameters
        && CanBox(method.ReturnType)
        && method.GetParameters().All(parameter => CanBox(Parameter.TypeOf(parameter)))
            ? new(method, optedIn)
            : null;

    public static bool CanBox(Type type) => type is { IsByRef: false, IsByRefLike: false, IsPointer: false, IsFunctionPointer: false };

    /// <summary>Runs the host's code, and lets its exception through unwrapped.</summary>
    public object? Invoke(object target, object?[] arguments) =>
        (_invoker ??= MethodInvoker.Create(_method)).Invoke(target, arguments.AsSpan());

    private static bool IsDisposalMethod(MethodInfo method) =>
        method.Name is nameof(IDisposable.Dispose) or nameof(IAsyncDisposable.DisposeAsync);

    private static bool IsMarked(MethodInfo method) =>
        method.IsDefined(typeof(JailCallableAttribute), inherit: false)
        || (method.DeclaringType!.IsDefined(typeof(JailCallableAttribute), inherit: false) && !IsDisposalMethod(method));

    // Each is the public implementation, or the interface's own method where there is none.
    private static HashSet<MethodInfo> OptedInByInterfaces(Type type)
    {
        HashSet<MethodInfo> methods = [];
        foreach (var contract in type.GetInterfaces())
        {
            if (type.IsInterface || TypeNames.IsFramework(contract) || !contract.GetMethods().Any(IsMarked)) continue;
            var map = type.GetInterfaceMap(contract);
            for (var i = 0; i < map.InterfaceMethods.Length; i++)
            {
                var (declared, target) = (map.InterfaceMethods[i], map.TargetMethods[i]);
                if (declared is not { IsStatic: false, IsPublic: true } || !IsMarked(declared)) continue;
                methods.Add(target is { IsPublic: true } ? target : declared);
            }
        }

        return methods;
    }

    private int CountArguments()
    {
        var parameters = _method.GetParameters();
        if (parameters is [.., var last] && Parameter.RestElementOf(last) is not null) return int.MaxValue;
        return parameters.Count(parameter => !Parameter.IsTokenType(Parameter.TypeOf(parameter)));
    }
}
