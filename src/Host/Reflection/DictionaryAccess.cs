using System.Collections;
using System.Dynamic;

namespace Jailed.HostValues;

/// <summary>One way to read and write every kind of dictionary. Each method that takes one may run the host's code.</summary>
internal abstract class DictionaryAccess(Type keyType, Type valueType)
{
    public Type KeyType { get; } = keyType;

    public Type ValueType { get; } = valueType;

    /// <summary>Null also for a dictionary whose keys cannot be property names, which is then a collection of pairs.</summary>
    public static DictionaryAccess? For(Type type) => EntryTypesOf(type) switch
    {
        [var key, _] entry => IsKeyType(key) ? Of(entry) : null,
        _ => type.IsAssignableTo(typeof(IDictionary)) ? new Untyped() : null,
    };

    public static DictionaryAccess Of(Type[] entryTypes) => Generics.Create<DictionaryAccess>(typeof(Typed<,>), entryTypes);

    /// <summary>The types of the keys and the values of a generic dictionary, or null.</summary>
    public static Type[]? EntryTypesOf(Type type) =>
        Generics.ArgumentsOf(type, typeof(IDictionary<,>)) ?? Generics.ArgumentsOf(type, typeof(IReadOnlyDictionary<,>));

    public static bool IsKeyType(Type type) => type == typeof(object) || Scalars.IsDate(type) || Scalars.Includes(type);

    /// <summary>The key that has exactly this property name, or null.</summary>
    public object? KeyFor(string name) => ScalarConversion.ToKey(name, KeyType) is { } key && Scalars.KeyText(key) == name ? key : null;

    public abstract int Count(object dictionary);

    public abstract IEnumerable<object> Keys(object dictionary);

    public abstract bool Contains(object dictionary, object key);

    public abstract bool TryGet(object dictionary, object key, out object? value);

    /// <summary>Whether it is one of the framework's, with string keys that are compared exactly.</summary>
    public virtual bool IsOrdinal(object dictionary) => false;

    public abstract bool IsReadOnly(object dictionary);

    public abstract void Set(object dictionary, object key, object? value);

    public abstract void Remove(object dictionary, object key);

    private sealed class Typed<TKey, TValue>() : DictionaryAccess(typeof(TKey), typeof(TValue)) where TKey : notnull
    {
        public override int Count(object dictionary) =>
            dictionary is IDictionary<TKey, TValue> full ? full.Count : ((IReadOnlyDictionary<TKey, TValue>)dictionary).Count;

        public override IEnumerable<object> Keys(object dictionary) =>
            (dictionary is IDictionary<TKey, TValue> full
                ? full.Keys
                : ((IReadOnlyDictionary<TKey, TValue>)dictionary).Keys).Cast<object>();

        public override bool Contains(object dictionary, object key) =>
            dictionary is IDictionary<TKey, TValue> full
                ? full.ContainsKey((TKey)key)
                : ((IReadOnlyDictionary<TKey, TValue>)dictionary).ContainsKey((TKey)key);

        public override bool TryGet(object dictionary, object key, out object? value)
        {
            var found = dictionary is IDictionary<TKey, TValue> full
                ? full.TryGetValue((TKey)key, out var typed)
                : ((IReadOnlyDictionary<TKey, TValue>)dictionary).TryGetValue((TKey)key, out typed);
            value = typed;
            return found;
        }

        public override bool IsOrdinal(object dictionary) =>
            dictionary is ExpandoObject
            || (dictionary.GetType() == typeof(Dictionary<string, TValue>)
                && ((Dictionary<string, TValue>)dictionary).Comparer is var comparer
                && (comparer == EqualityComparer<string>.Default || ReferenceEquals(comparer, StringComparer.Ordinal)));

        public override bool IsReadOnly(object dictionary) => dictionary is not IDictionary<TKey, TValue> { IsReadOnly: false };

        public override void Set(object dictionary, object key, object? value) =>
            ((IDictionary<TKey, TValue>)dictionary)[(TKey)key] = (TValue)value!;

        public override void Remove(object dictionary, object key) => ((IDictionary<TKey, TValue>)dictionary).Remove((TKey)key);
    }

    private sealed class Untyped() : DictionaryAccess(typeof(object), typeof(object))
    {
        public override int Count(object dictionary) => ((IDictionary)dictionary).Count;

        public override IEnumerable<object> Keys(object dictionary) => ((IDictionary)dictionary).Keys.Cast<object>();

        public override bool Contains(object dictionary, object key) => ((IDictionary)dictionary).Contains(key);

        public override bool TryGet(object dictionary, object key, out object? value)
        {
            var found = Contains(dictionary, key);
            value = found ? ((IDictionary)dictionary)[key] : null;
            return found;
        }

        public override bool IsReadOnly(object dictionary) => ((IDictionary)dictionary).IsReadOnly;

        public override void Set(object dictionary, object key, object? value) => ((IDictionary)dictionary)[key] = value;

        public override void Remove(object dictionary, object key) => ((IDictionary)dictionary).Remove(key);
    }
}
