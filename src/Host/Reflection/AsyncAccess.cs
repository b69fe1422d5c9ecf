using System.Runtime.CompilerServices;

namespace Jailed.HostValues;

/// <summary>Uses tasks and async sequences whose type argument is known only at run time.</summary>
internal class AsyncAccess
{
    /// <summary>That of the items, or of the result. Null for a task that has none.</summary>
    public virtual Type? ItemType => null;

    public static AsyncAccess? ForTask(Type type)
    {
        for (var level = type; level is not null; level = level.BaseType)
        {
            if (Generics.Is(level, typeof(Task<>)) || Generics.Is(level, typeof(ValueTask<>)))
            {
                // The task of an "async Task" method is secretly a task of this placeholder.
                var result = level.GetGenericArguments();
                return result[0].FullName == "System.Threading.Tasks.VoidTaskResult"
                    ? new()
                    : Generics.Create<AsyncAccess>(typeof(Typed<>), result);
            }
        }

        return type == typeof(ValueTask) || type.IsAssignableTo(typeof(Task)) ? new() : null;
    }

    public static AsyncAccess? ForSequence(Type type) =>
        Generics.ArgumentsOf(type, typeof(IAsyncEnumerable<>)) is { } element
            ? Generics.Create<AsyncAccess>(typeof(Typed<>), element)
            : null;

    public virtual Task AsTask(object task) => task as Task ?? ((ValueTask)task).AsTask();

    /// <summary>The result of a task that has succeeded.</summary>
    public virtual object? ResultOf(Task task) => Undefined.Value;

    /// <summary>The items, boxed. Nothing of the host's runs before the first step.</summary>
    public virtual IAsyncEnumerable<object?> Items(object sequence, CancellationToken token) => throw new NotSupportedException();

    private sealed class Typed<T> : AsyncAccess
    {
        public override Type ItemType => typeof(T);

        public override Task AsTask(object task) => task as Task ?? ((ValueTask<T>)task).AsTask();

        public override object? ResultOf(Task task) => ((Task<T>)task).Result;

        public override async IAsyncEnumerable<object?> Items(object sequence, [EnumeratorCancellation] CancellationToken token)
        {
            await foreach (var item in ((IAsyncEnumerable<T>)sequence).WithCancellation(token).ConfigureAwait(false))
            {
                yield return item;
            }
        }
    }
}
