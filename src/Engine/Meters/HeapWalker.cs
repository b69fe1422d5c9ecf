using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Jailed.HostValues;

namespace Jailed.Engines;

/// <summary>
/// Adds up the bytes reachable from a call's roots, until they pass a ceiling. It recurses nowhere and keeps to the call's time
/// limits.
/// </summary>
internal sealed class HeapWalker(Budget budget, long ceiling, ConditionalWeakTable<string, object?>? hostTexts) : IDisposable
{
    private const int WeakEntrySize = 64;
    private const int WeakRounds = 4;
    private readonly Stack<object> _pending = new();
    private readonly List<(object Key, object? Value)> _weakEntries = [];
    private object?[] _seen = Rent(4096);
    private int _seenCount;
    private long _bytes;
    private int _work;
    private int _workingLists;

    /// <summary>If so, it may have counted the values of a <c>WeakMap</c> that is garbage, which only a collection shows.</summary>
    public bool MetWeakKeys { get; private set; }

    /// <summary>Counts an object and queues what it refers to, unless it was counted or is not the script's.</summary>
    public void Add(object? value)
    {
        if (value is null) return;
        if ((++_work & 0x3FFF) == 0) budget.CheckTime(Stopwatch.GetTimestamp());
        if (_bytes > ceiling || !Remember(value)) return;
        if (value is string text)
        {
            if (text.Length < 1024 || hostTexts?.TryGetValue(text, out _) != true) _bytes += 24 + 2L * text.Length;
            return;
        }

        if (value is HiddenState hidden) MetWeakKeys |= hidden.ForgetCollectedMaps();
        if (value is ScriptMemory memory) _bytes += memory.Bytes;
        if (value is WorkingList list && ++_workingLists > WorkingList.UncountedLevels) _bytes += list.Bytes;
        var layout = ObjectLayout.Of(value.GetType());
        _bytes += layout.Size + (layout.ElementSize > 0 ? layout.ElementSize * ((Array)value).LongLength : 0);
        if (layout.Visit is not null) _pending.Push(value);
    }

    /// <summary>A weak table holds a value only while something else holds its key.</summary>
    public void AddWeakTable<TKey, TValue>(ConditionalWeakTable<TKey, TValue> table)
        where TKey : class
        where TValue : class
    {
        foreach (var (key, value) in (IEnumerable<KeyValuePair<TKey, TValue>>)table) _weakEntries.Add((key, value));
    }

    /// <summary>Follows everything added so far, and returns the total.</summary>
    public long Finish()
    {
        for (var round = 0; ; round++)
        {
            while (_bytes <= ceiling && _pending.TryPop(out var value)) ObjectLayout.Of(value.GetType()).Visit!(value, this);

            // A long chain of weak entries would take a round each, so after a few the rest count as held.
            if (_bytes > ceiling || _weakEntries.RemoveAll(entry => Keep(entry, force: round >= WeakRounds)) == 0) return _bytes;
        }
    }

    /// <summary>Whether all that was added passes the ceiling. The total stops growing there, so it says no more.</summary>
    public bool Overflows() => Finish() > ceiling;

    public void Dispose() => Return(_seen);

    private static object?[] Rent(int size) => size > 1 << 16 ? new object?[size] : Cleared(ArrayPool<object?>.Shared.Rent(size));

    private static object?[] Cleared(object?[] table)
    {
        Array.Clear(table);
        return table;
    }

    private static void Return(object?[] table)
    {
        if (table.Length <= 1 << 16) ArrayPool<object?>.Shared.Return(table, clearArray: true);
    }

    private static ref object? SlotOf(object?[] table, object value)
    {
        var mask = table.Length - 1;
        var index = RuntimeHelpers.GetHashCode(value) & mask;
        while (table[index] is { } other && !ReferenceEquals(other, value)) index = (index + 1) & mask;
        return ref table[index];
    }

    private bool Keep((object Key, object? Value) entry, bool force)
    {
        if (!force && SlotOf(_seen, entry.Key) is null) return false;
        _bytes += WeakEntrySize;
        Add(entry.Value);
        return true;
    }

    /// <summary>An open table of references takes a third of the room of a <see cref="HashSet{T}"/>.</summary>
    private bool Remember(object value)
    {
        ref var slot = ref SlotOf(_seen, value);
        if (slot is not null) return false;
        slot = value;
        if (++_seenCount > _seen.Length / 2) Grow();
        return true;
    }

    private void Grow()
    {
        var larger = Rent(_seen.Length * 4);
        foreach (var value in _seen)
        {
            if (value is not null) SlotOf(larger, value) = value;
            if ((++_work & 0xFFFF) == 0) budget.CheckTime(Stopwatch.GetTimestamp());
        }

        Return(_seen);
        _seen = larger;
    }
}
