using System.Linq.Expressions;

namespace Jailed.HostValues;

/// <summary>Makes delegates of the host's types that call a script's function.</summary>
internal static class DelegateFactory
{
    /// <summary>Null for a delegate type that takes or returns what cannot be boxed.</summary>
    public static Func<ScriptCallback, Delegate>? For(Type type)
    {
        if (type.GetMethod(nameof(Action.Invoke)) is not { } invoke
            || !HostMethod.CanBox(invoke.ReturnType)
            || !invoke.GetParameters().All(parameter => HostMethod.CanBox(parameter.ParameterType)))
        {
            return null;
        }

        var callback = Expression.Parameter(typeof(ScriptCallback));
        var parameters = invoke.GetParameters().Select(parameter => Expression.Parameter(parameter.ParameterType)).ToList();
        var arguments = Expression.NewArrayInit(
            typeof(object),
            parameters.Where(parameter => parameter.Type != typeof(CancellationToken)).Select(
                parameter => Expression.Convert(parameter, typeof(object))));
        var result = invoke.ReturnType;
        var (caller, typeArguments) = result switch
        {
            _ when result == typeof(void) => (nameof(Run), []),
            _ when result == typeof(Task) => (nameof(RunTask), []),
            _ when result == typeof(ValueTask) => (nameof(RunValueTask), []),
            _ when Generics.Is(result, typeof(Task<>)) => (nameof(GetTask), result.GetGenericArguments()),
            _ when Generics.Is(result, typeof(ValueTask<>)) => (nameof(GetValueTask), result.GetGenericArguments()),
            _ => (nameof(Get), new[] { result }),
        };
        var call = Expression.Call(typeof(DelegateFactory), caller, typeArguments, callback, arguments);
        return Expression.Lambda<Func<ScriptCallback, Delegate>>(Expression.Lambda(type, call, parameters), callback).Compile();
    }

    private static void Run(ScriptCallback callback, object?[] arguments) => callback.Invoke(arguments, typeof(void));

    private static T Get<T>(ScriptCallback callback, object?[] arguments) => (T)callback.Invoke(arguments, typeof(T))!;

    private static async Task RunTask(ScriptCallback callback, object?[] arguments) =>
        await callback.InvokeAsync(arguments, typeof(void)).ConfigureAwait(false);

    private static ValueTask RunValueTask(ScriptCallback callback, object?[] arguments) => new(RunTask(callback, arguments));

    private static async Task<T> GetTask<T>(ScriptCallback callback, object?[] arguments) =>
        (T)(await callback.InvokeAsync(arguments, typeof(T)).ConfigureAwait(false))!;

    private static ValueTask<T> GetValueTask<T>(ScriptCallback callback, object?[] arguments) => new(GetTask<T>(callback, arguments));
}
