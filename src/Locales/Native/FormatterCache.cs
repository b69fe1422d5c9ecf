namespace Jailed.Locales;

/// <summary>All that decides what a formatter does, as a value. A script's objects hold only these, and never a native handle.</summary>
internal interface IRecipe<out T>
{
    T Open(NativeHandles handles);
}

/// <summary>
/// The formatters that were used last, which are slow to open and serve one thread at a time. Each is lent for one
/// operation that runs no script code, and is told anew all that its recipe does not say.
/// </summary>
internal static class FormatterCache
{
    public const int Capacity = 128;

    private static readonly Lock Gate = new();

    /// <summary>The latest is first.</summary>
    private static readonly LinkedList<Entry> Idle = [];

    public static Lease<T> Rent<T>(this IRecipe<T> recipe)
        where T : class => new(Take(recipe) ?? Open(recipe));

    private static LinkedListNode<Entry>? Take(object recipe)
    {
        lock (Gate)
        {
            var node = Idle.First;
            while (node is not null && !recipe.Equals(node.Value.Recipe)) node = node.Next;
            if (node is not null) Idle.Remove(node);
            return node;
        }
    }

    private static LinkedListNode<Entry> Open<T>(IRecipe<T> recipe)
        where T : class
    {
        var handles = new NativeHandles();
        try
        {
            return new(new(recipe, recipe.Open(handles), handles));
        }
        catch
        {
            handles.Dispose();
            throw;
        }
    }

    private static void Return(LinkedListNode<Entry> node)
    {
        Entry oldest;
        lock (Gate)
        {
            Idle.AddFirst(node);
            if (Idle.Count <= Capacity) return;
            oldest = Idle.Last!.Value;
            Idle.RemoveLast();
        }

        oldest.Handles.Dispose();
    }

    internal sealed record Entry(object Recipe, object Formatter, NativeHandles Handles);

    internal readonly struct Lease<T>(LinkedListNode<Entry> node) : IDisposable
    {
        public T Value => (T)node.Value.Formatter;

        public void Dispose() => Return(node);
    }
}
