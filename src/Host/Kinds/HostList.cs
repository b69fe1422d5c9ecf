using System.Collections;

namespace Jailed.HostValues;

/// <summary>An array or a list, read by index as it is at that moment.</summary>
internal sealed class HostList(object target, ObjectShape shape, ListAccess access) : ReflectedObject(target, shape)
{
    // An element, with the room that a list keeps for growing.
    private const int ElementSize = 32;

    private static readonly Refusal FixedLength = new("the length of a .NET array is fixed");

    public static HostKind? KindOf(Type type) => ListAccess.For(type) is { } access
        ? new(HostForm.Array, (_, value, shape) => new HostList(value, shape, access)) { Item = access.ElementType, TakesWrites = true }
        : null;

    public override bool IsImmutable(HostCall call) => Shape.Methods.Count == 0 && IsReadOnly(call);

    public override int Count(HostCall call) =>
        access.IsStored ? access.Count(Target) : Math.Max(0, call.Run((access, Target), static list => list.access.Count(list.Target)));

    public override Reading Read(HostCall call, HostKey key)
    {
        if (key.Name is not null || key.Index >= Count(call)) return Reading.Missing;
        if (access.IsStored) return Reading.Stored(access.Get(Target, key.Index));
        return call.Computed(call.Run((access, Target, key.Index), static at => at.access.Get(at.Target, at.Index)));
    }

    /// <summary>The one name that it takes is <c>length</c>.</summary>
    public override object? Write(HostCall call, HostKey key, object? tree)
    {
        if (IsReadOnly(call) && key.Name is null) return new Refusal("the host's list is read-only");
        if (key.Name is not null)
        {
            return key.Name == "length" && tree is double length and >= 0 && !IsReadOnly(call)
                ? Resize(call, (int)length)
                : new Refusal("a host list has only elements");
        }

        var replaced = Read(call, key);
        var item = ToWrite(call, tree, access.ElementType, replaced.Value);
        if (item is Mismatch) return item;
        if (!replaced.IsMissing)
        {
            call.Run(() => access.Set(Target, key.Index, item));
            return null;
        }

        // unshift and splice write the far end first.
        return Resize(call, key.Index) ?? Append(call, item);
    }

    // A .NET list has no holes. pop, shift and splice delete elements only to cut them off next.
    public override Refusal? Remove(HostCall call, HostKey key)
    {
        if (key.Name is not null) return new("a list always has a length");
        if (IsFixed(call)) return FixedLength;
        var removed = Read(call, key).Value;
        call.Run(() => access.Set(Target, key.Index, null));
        call.Hold(-SizeOf(removed));
        return null;
    }

    private bool IsReadOnly(HostCall call) => call.Run((access, Target), static list => list.access.IsReadOnly(list.Target));

    private bool IsFixed(HostCall call) =>
        IsReadOnly(call) || Target is ValueType || call.Run(Target, static list => list is IList { IsFixedSize: true });

    private Refusal? Append(HostCall call, object? item)
    {
        if (IsFixed(call)) return FixedLength;
        call.Hold(ElementSize);
        call.Run(() => access.Add(Target, item));
        return null;
    }

    private Refusal? Resize(HostCall call, int length)
    {
        var count = Count(call);

        // Stops before the host's list has grown at all.
        call.Reserve(Math.Max(0, length - count) * (double)ElementSize);
        if (count != length && IsFixed(call)) return FixedLength;
        for (; count < length; count++) Append(call, null);
        while (count > length)
        {
            var removed = Read(call, --count).Value;
            call.Run(() => access.RemoveAt(Target, count));
            call.Hold(-ElementSize - SizeOf(removed));
        }

        return null;
    }
}
