using System.Runtime.CompilerServices;
using Jint;
using Jint.Collections;
using Jint.Native;
using Jint.Runtime.Environments;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Jailed.Engines;

/// <summary>
/// Where a closure has found a variable of the code around it. An environment keeps its variables in slots, in a short list or
/// in a table, and only a slot may hold a number without its object.
/// </summary>
internal struct Cell
{
    /// <summary>Stands for a global or a name that does not exist. It is never initialized, so every use asks Jint.</summary>
    private static readonly Binding[] Elsewhere = new Binding[1];

    private Binding[]? _slots;
    private HybridDictionary<Binding>? _table;
    private ListDictionary<Binding>.DictionaryNode? _listed;
    private int _index;

    [MethodImpl(NoInlining)]
    public static JsValue Read(int cell, Frame frame, int site) =>
        Scopes.BoxedValueOf(ref Find(frame.Closure, cell)) ?? Scopes.ReadSlowly(frame.Closure.Environment, frame, site);

    [MethodImpl(NoInlining)]
    public static Mixed ReadMixed(int cell, Frame frame, int site)
    {
        ref var binding = ref Find(frame.Closure, cell);
        if (binding.IsUnboxedNumber) return Mixed.OfNumber(binding._number);
        return Mixed.OfValue(binding._value ?? Scopes.ReadSlowly(frame.Closure.Environment, frame, site));
    }

    [MethodImpl(NoInlining)]
    public static void Write(Mixed value, int cell, Frame frame, int site)
    {
        if (!TryWrite(frame.Closure, cell, value)) Scopes.WriteSlowly(value, frame.Closure.Environment, frame, site);
    }

    /// <summary>A compiled loop keeps in locals those variables of its function that no other function sees.</summary>
    public static JsValue Borrow(int cell, bool willGiveBack, Frame frame)
    {
        var value = Scopes.BoxedValueOf(ref Find(frame.Closure, cell)) ?? JsValue.Undefined;

        // The old value must not go on counting as held.
        if (willGiveBack) GiveBack(Mixed.OfValue(JsValue.Undefined), cell, frame);
        return value;
    }

    public static void GiveBack(Mixed value, int cell, Frame frame) => TryWrite(frame.Closure, cell, value);

    [MethodImpl(AggressiveInlining)]
    private static bool TryWrite(Closure closure, int cell, Mixed value)
    {
        ref var binding = ref Find(closure, cell);
        return Scopes.TryWrite(ref binding, closure.Cells[cell]._slots is null ? new(value.Number, value.ToValue()) : value);
    }

    [MethodImpl(AggressiveInlining)]
    private static ref Binding Find(Closure closure, int index)
    {
        ref var cell = ref closure.Cells[index];
        if (cell._slots is { } slots) return ref slots[cell._index];
        if (cell._table is { } table)
        {
            // A list that has grown into a table has left its nodes behind.
            if (cell._listed is null) return ref table._dictionary._entries[cell._index].value;
            if (table._dictionary is null) return ref cell._listed.Value;
        }

        return ref Resolve(closure, index);
    }

    [MethodImpl(NoInlining)]
    private static ref Binding Resolve(Closure closure, int index)
    {
        closure.Cells[index] = Search(closure, closure.Code.OuterNames.Names[index]);
        ref var binding = ref Find(closure, index);

        // Until then, it uses a list that Jint takes back.
        (binding._value as JsArguments)?.Materialize();
        return ref binding;
    }

    private static Cell Search(Closure closure, in Key name)
    {
        for (var outer = closure.Environment; outer is DeclarativeEnvironment scope; outer = outer._outerEnv)
        {
            if (scope.FindSlotIndex(name) is >= 0 and var slot) return new() { _slots = scope._slots, _index = slot };
            if (scope._dictionary is not { } table) continue;
            var entry = table._dictionary is null ? -1 : IndexIn(table._dictionary, name);
            if (entry >= 0) return new() { _table = table, _index = entry };
            for (var node = table._list?._head; node is not null; node = node.Next)
            {
                if (node.Key == name) return new() { _table = table, _listed = node };
            }
        }

        return new() { _slots = Elsewhere };
    }

    private static int IndexIn(StringDictionarySlim<Binding> table, in Key name)
    {
        ref var found = ref table.GetValueRefOrNullRef(name);
        if (Unsafe.IsNullRef(ref found)) return -1;
        return (int)(Unsafe.ByteOffset(ref table._entries[0].value, ref found) / Unsafe.SizeOf<StringDictionarySlim<Binding>.Entry>());
    }
}
