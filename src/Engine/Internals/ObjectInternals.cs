using Jint.Native;
using Jint.Native.Array;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>How Jint stores objects and arrays, and the operations of the specification that it keeps to itself.</summary>
internal static class ObjectInternals
{
    extension(ObjectInstance owner)
    {
        /// <summary>The prototype, read or written with no check and no trap of a proxy.</summary>
        public ObjectInstance? StoredPrototype
        {
            get => owner._prototype;
            set => owner._prototype = value;
        }

        /// <summary>True if it shares its list of keys with like objects. All of its properties are then plain and enumerable.</summary>
        public bool HasSharedShape => (owner._type & InternalTypes.ShapeMode) != 0;

        /// <summary>True if it inherits from <c>Object.prototype</c> alone, and no script has put an index there.</summary>
        public bool InheritsNoIndexes =>
            owner._prototype is ObjectPrototype prototype && !prototype._objectChangeFlags.HasFlag(ObjectChangeFlags.ArrayIndex);

        public bool SpreadsInConcat() => owner.IsConcatSpreadable;

        public uint ReadLength() => owner.GetLength();

        /// <summary>For an array, a typed array or a boxed string: the names that it has beside its elements and its length.</summary>
        public List<JsValue> NamesBesideElements() =>
            owner._properties is { } properties ? [.. properties.Select(pair => (JsValue)pair.Key.Name)] : [];

        public List<JsValue> StoredSymbols() => owner._symbols is { } symbols ? [.. symbols.Select(pair => pair.Key)] : [];
    }

    extension(JsArray array)
    {
        /// <summary>True if it has only plain elements and its prototypes have none, so that reading it runs no script code.</summary>
        public bool IsPlain => array.CanUseFastAccess;

        public bool IteratesAsBuiltIn => array.HasOriginalIterator;

        /// <summary>The storage of the elements, with null for a hole. Null for a sparse array.</summary>
        public JsValue?[]? Slots => array._dense;

        public int SparseCount => array._sparse?.Count ?? 0;

        /// <summary>The first index from this one on that is no hole, or else the length. It makes one pass over the storage.</summary>
        public uint NextElement(uint from)
        {
            if (array._dense is not { } slots) return array._sparse!.Keys.Where(index => index >= from).Append(array.Length).Min();
            var found = from < slots.Length ? Array.FindIndex(slots, (int)from, slot => slot is not null) : -1;
            return found < 0 ? array.Length : Math.Min((uint)found, array.Length);
        }

        public bool TryGetSlot(uint index, out JsValue value) => array.TryGetValueFast(index, out value);

        /// <summary>For an index below the length.</summary>
        public void SetSlot(uint index, JsValue value) => array.SetIndexValue(index, value, updateLength: false);
    }

    extension(ArrayConstructor arrays)
    {
        public JsArray OfLength(ulong length) => arrays.ArrayCreate(length);

        /// <summary>It takes no room for its elements yet.</summary>
        public JsArray OfHoles(ulong length) => arrays.ArrayCreateLazy(length);

        /// <summary>An array of the class that <paramref name="original"/> asks for, which may run script code.</summary>
        public ObjectInstance OfSpecies(ObjectInstance original, ulong length) => arrays.ArraySpeciesCreate(original, length);
    }
}
