using System.Collections;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Dynamic;
using System.Reflection;

namespace Jailed.HostValues;

/// <summary>Makes arrays, lists, sets and dictionaries from trees.</summary>
internal abstract class CollectionFactory(Type type)
{
    protected Type Type { get; } = type;

    /// <summary>The type of the elements, or of a dictionary's values.</summary>
    public abstract Type ElementType { get; }

    public static CollectionFactory? For(Type type)
    {
        if (Generics.Is(type, typeof(Memory<>)) || Generics.Is(type, typeof(ReadOnlyMemory<>)))
        {
            return Generics.Create<CollectionFactory>(typeof(OfItems<>), type.GetGenericArguments(), type);
        }

        var isOpenToScripts = !TypeNames.IsFramework(type)
            || TypeNames.IsIn(type, "System.Collections")
            || type.IsArray
            || type == typeof(ExpandoObject);
        if (!isOpenToScripts || !type.IsAssignableTo(typeof(IEnumerable)))
        {
            return null;
        }

        var entry = DictionaryAccess.EntryTypesOf(type) ?? (type == typeof(IDictionary) ? [typeof(string), typeof(object)] : null);
        Type[] element = [Generics.ItemOf(type)];
        var factory = entry is not null ? Generics.Create<CollectionFactory>(typeof(OfEntries<,>), entry, type)
            : HostMethod.CanBox(element[0]) ? Generics.Create<CollectionFactory>(typeof(OfItems<>), element, type) : null;
        return factory is { IsSupported: true } ? factory : null;
    }

    protected abstract bool IsSupported { get; }

    /// <summary>The collection, or a <see cref="Mismatch"/>.</summary>
    public abstract object? Build(TreeConverter converter, object tree);

    protected static Func<object>? EmptyMaker<TItem>(Type type) =>
        type.IsAssignableTo(typeof(ICollection<TItem>)) && !type.IsAbstract && type.GetConstructor([]) is { } constructor
            ? () => constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [], null)
            : null;

    /// <summary>Adds one item at a time, because a script can choose items whose hashes collide.</summary>
    protected object? Fill<TItem>(TreeConverter converter, Func<object> makeEmpty, List<TItem> items, Func<object, object>? finish)
    {
        var made = converter.RunHostCode(Type, makeEmpty);
        var index = 0;
        object? Add()
        {
            ((ICollection<TItem>)made!).Add(items[index]);
            return made;
        }

        for (var add = Add; index < items.Count && made is not Mismatch; index++)
        {
            made = converter.RunHostCode(Type, add);
        }

        return made is Mismatch || finish is null ? made : finish(made!);
    }

    private sealed class OfItems<T> : CollectionFactory
    {
        private readonly Func<List<T>, object>? _fromList;
        private readonly Func<object>? _makeEmpty;
        private readonly Func<object, object>? _finish;

        public OfItems(Type type) : base(type)
        {
            _fromList = type switch
            {
                _ when type.IsAssignableFrom(typeof(List<T>)) => items => items,
                _ when type == typeof(T[]) => items => items.ToArray(),
                _ when type == typeof(Memory<T>) => items => new Memory<T>([.. items]),
                _ when type == typeof(ReadOnlyMemory<T>) => items => new ReadOnlyMemory<T>([.. items]),
                _ when type == typeof(ReadOnlyCollection<T>) => items => items.AsReadOnly(),
                _ when type == typeof(Queue<T>) => items => new Queue<T>(items),
                _ when type == typeof(ImmutableArray<T>) => items => items.ToImmutableArray(),
                _ when type.IsAssignableFrom(typeof(ImmutableList<T>)) => items => items.ToImmutableList(),
                _ => null,
            };
            if (type.IsAssignableFrom(typeof(HashSet<T>)))
            {
                _makeEmpty = () => new HashSet<T>();
            }
            else if (type.IsAssignableFrom(typeof(ImmutableHashSet<T>)))
            {
                (_makeEmpty, _finish) =
                    (ImmutableHashSet.CreateBuilder<T>, builder => ((ImmutableHashSet<T>.Builder)builder).ToImmutable());
            }
            else
            {
                _makeEmpty = EmptyMaker<T>(type);
            }
        }

        public override Type ElementType => typeof(T);

        protected override bool IsSupported => _fromList is not null || _makeEmpty is not null;

        public override object? Build(TreeConverter converter, object tree)
        {
            List<T> items;
            if (tree is byte[] bytes && typeof(T) == typeof(byte))
            {
                if (Type.IsInstanceOfType(bytes))
                {
                    return bytes;
                }

                items = [.. (T[])tree];
            }
            else if (tree is IReadOnlyList<object?> nodes)
            {
                items = new(nodes.Count);
                for (var i = 0; i < nodes.Count; i++)
                {
                    var item = converter.Convert(nodes[i], typeof(T));
                    if (item is Mismatch mismatch)
                    {
                        return mismatch.Under(i);
                    }

                    items.Add((T)item!);
                }
            }
            else
            {
                return Mismatch.Of(tree, Type);
            }

            return _fromList is not null ? _fromList(items) : Fill(converter, _makeEmpty!, items, _finish);
        }
    }

    private sealed class OfEntries<TKey, TValue> : CollectionFactory where TKey : notnull
    {
        private readonly Func<object>? _makeEmpty;
        private readonly Func<object, object>? _finish;

        public OfEntries(Type type) : base(type)
        {
            if (type.IsAssignableFrom(typeof(Dictionary<TKey, TValue>)))
            {
                _makeEmpty = () => new Dictionary<TKey, TValue>();
            }
            else if (type == typeof(ReadOnlyDictionary<TKey, TValue>))
            {
                (_makeEmpty, _finish) = (() => new Dictionary<TKey, TValue>(), entries => ((Dictionary<TKey, TValue>)entries).AsReadOnly());
            }
            else if (type.IsAssignableFrom(typeof(ImmutableDictionary<TKey, TValue>)))
            {
                _makeEmpty = ImmutableDictionary.CreateBuilder<TKey, TValue>;
                _finish = builder => ((ImmutableDictionary<TKey, TValue>.Builder)builder).ToImmutable();
            }
            else
            {
                _makeEmpty = EmptyMaker<KeyValuePair<TKey, TValue>>(type);
            }
        }

        public override Type ElementType => typeof(TValue);

        protected override bool IsSupported => _makeEmpty is not null && DictionaryAccess.IsKeyType(typeof(TKey));

        public override object? Build(TreeConverter converter, object tree)
        {
            if (tree is not IReadOnlyDictionary<string, object?> nodes)
            {
                return Mismatch.Of(tree, Type);
            }

            var entries = new List<KeyValuePair<TKey, TValue>>(nodes.Count);
            foreach (var (name, node) in nodes)
            {
                var key = ScalarConversion.ToKey(name, typeof(TKey));
                var value = key is null
                    ? new Mismatch($"has a key that does not convert to {TypeNames.Of(typeof(TKey))}")
                    : converter.Convert(node, typeof(TValue));
                if (value is Mismatch mismatch)
                {
                    return mismatch.Under(name);
                }

                entries.Add(new((TKey)key!, (TValue)value!));
            }

            return Fill(converter, _makeEmpty!, entries, _finish);
        }
    }
}
