using System.Collections;

namespace Jailed.HostValues;

/// <summary>One way to read and write every kind of indexed list. Each method may run the host's code.</summary>
internal abstract class ListAccess(Type elementType)
{
    public Type ElementType { get; } = elementType;

    /// <summary>Whether reading runs none of the host's code.</summary>
    public bool IsStored { get; private set; }

    public static ListAccess? For(Type type)
    {
        ListAccess? access = type switch
        {
            { IsArray: true, IsSZArray: false } => new Grid(),
            _ when Generics.Is(type, typeof(Memory<>)) || Generics.Is(type, typeof(ReadOnlyMemory<>)) =>
                Generics.Create<ListAccess>(typeof(OfMemory<>), type.GetGenericArguments()),
            _ when (Generics.ArgumentsOf(type, typeof(IList<>)) ?? Generics.ArgumentsOf(type, typeof(IReadOnlyList<>))) is { } element =>
                Generics.Create<ListAccess>(typeof(Typed<>), element),
            _ when type.IsAssignableTo(typeof(IList)) => new Untyped(),
            _ => null,
        };
        access?.IsStored = type.IsArray || Generics.Is(type, typeof(List<>));
        return access;
    }

    /// <summary>How to count a collection without enumerating it, or null.</summary>
    public static Func<object, int>? CounterFor(Type type)
    {
        var element = Generics.ArgumentsOf(type, typeof(IReadOnlyCollection<>)) ?? Generics.ArgumentsOf(type, typeof(ICollection<>));
        return element is not null ? Generics.Create<ListAccess>(typeof(Typed<>), element).Count
            : type.IsAssignableTo(typeof(ICollection)) ? new Untyped().Count : null;
    }

    public abstract int Count(object list);

    public abstract object? Get(object list, int index);

    public virtual bool IsReadOnly(object list) => true;

    public virtual void Set(object list, int index, object? value) => throw new NotSupportedException();

    /// <summary>Null adds the default of the element type.</summary>
    public virtual void Add(object list, object? value) => throw new NotSupportedException();

    public virtual void RemoveAt(object list, int index) => throw new NotSupportedException();

    private sealed class Typed<T>() : ListAccess(typeof(T))
    {
        public override int Count(object list) => list switch
        {
            List<T> common => common.Count,
            T[] array => array.Length,
            IReadOnlyCollection<T> readOnly => readOnly.Count,
            _ => ((ICollection<T>)list).Count,
        };

        public override object? Get(object list, int index) => list switch
        {
            List<T> common => common[index],
            T[] array => array[index],
            IReadOnlyList<T> readOnly => readOnly[index],
            _ => ((IList<T>)list)[index],
        };

        // An array calls itself read-only because it cannot grow.
        public override bool IsReadOnly(object list) => list is not (T[] or ArraySegment<T> or IList<T> { IsReadOnly: false });

        public override void Set(object list, int index, object? value) => ((IList<T>)list)[index] = value is null ? default! : (T)value;

        public override void Add(object list, object? value) => ((IList<T>)list).Add(value is null ? default! : (T)value);

        public override void RemoveAt(object list, int index) => ((IList<T>)list).RemoveAt(index);
    }

    private sealed class Untyped() : ListAccess(typeof(object))
    {
        public override int Count(object list) => ((ICollection)list).Count;

        public override object? Get(object list, int index) => ((IList)list)[index];

        public override bool IsReadOnly(object list) => ((IList)list).IsReadOnly;

        public override void Set(object list, int index, object? value) => ((IList)list)[index] = value;

        public override void Add(object list, object? value) => ((IList)list).Add(value);

        public override void RemoveAt(object list, int index) => ((IList)list).RemoveAt(index);
    }

    private sealed class OfMemory<T>() : ListAccess(typeof(T))
    {
        public override int Count(object list) => Items(list).Length;

        public override object? Get(object list, int index) => Items(list)[index];

        private static ReadOnlySpan<T> Items(object list) => list is Memory<T> memory ? memory.Span : ((ReadOnlyMemory<T>)list).Span;
    }

    /// <summary>An array of several dimensions is a list of rows.</summary>
    private sealed class Grid() : ListAccess(typeof(object))
    {
        public override int Count(object list) => ((Array)list).GetLength(0);

        public override object? Get(object list, int index) => new Row((Array)list, 0, 0)[index];
    }

    // Offset numbers the rows of one dimension, in the order of storage.
    private readonly record struct Row(Array Cells, int Dimension, long Offset) : IReadOnlyList<object?>
    {
        public int Count => Cells.GetLength(Dimension);

        public object? this[int index]
        {
            get
            {
                var offset = (Offset * Count) + index;
                if (Dimension + 1 < Cells.Rank)
                {
                    return new Row(Cells, Dimension + 1, offset);
                }

                var indices = new int[Cells.Rank];
                for (var dimension = Dimension; dimension >= 0; offset /= Cells.GetLength(dimension--))
                {
                    indices[dimension] = Cells.GetLowerBound(dimension) + (int)(offset % Cells.GetLength(dimension));
                }

                return Cells.GetValue(indices);
            }
        }

        public IEnumerator<object?> GetEnumerator()
        {
            for (var i = 0; i < Count; i++)
            {
                yield return this[i];
            }
        }

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
