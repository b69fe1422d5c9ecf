using System.Collections;
using System.Diagnostics;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>Some of what is in an object. <c>Count</c> is that of all its items or entries, or -1 if unknown.</summary>
internal sealed record Content(object?[] Values, int Count = -1, int Start = 0, string[]? Keys = null);

/// <summary>
/// Reads the content of the host's objects, and lets the host's exceptions through. Only what is stored is read ahead
/// of the script. Getters, and collections of the host's own making, are read when and as often as the script reads them.
/// </summary>
internal static class Contents
{
    /// <summary>In place of a value that is not read until the script asks.</summary>
    public static readonly object Computed = new();

    /// <summary>A sequence that is slow to give items is not enumerated ahead for longer.</summary>
    private static readonly TimeSpan LongestReadAhead = TimeSpan.FromMilliseconds(1);

    /// <summary>What can be sent unasked, within about <paramref name="room"/> values.</summary>
    public static Content? Ahead(HostObject owner, int room) => owner.Kind switch
    {
        HandleKind.Record => Members(owner),
        HandleKind.List when IsStored(owner) && (owner.Type.List is not null || owner.Type.Count!(owner.Target) <= room) => Page(owner, 0, room),
        HandleKind.Dictionary when IsStored(owner) && owner.Type.Dictionary!.Count(owner.Target) <= room => AllEntries(owner, null),
        _ => null,
    };

    /// <summary>What the worker asked for, and about <paramref name="size"/> values around it. The index -1 asks for a list's count.</summary>
    public static Content Asked(HostObject owner, int index, string? key, int size) => owner.Kind switch
    {
        HandleKind.Record => Members(owner),
        HandleKind.List when owner.Type.List is null || IsStored(owner) => Page(owner, Math.Max(0, index - (index % size)), size),
        HandleKind.List => Page(owner, Math.Max(0, index), index < 0 ? 0 : 1),
        HandleKind.Dictionary when key is null || (IsStored(owner) && owner.Type.Dictionary!.Count(owner.Target) <= 16 * size) => AllEntries(owner, key),
        HandleKind.Dictionary => OneEntry(owner, key) ?? AllEntries(owner, key),
        _ => NextItems(owner, size),
    };

    /// <summary>Whether reading it is cheap and has no effect, as far as its type can tell.</summary>
    public static bool IsStored(HostObject owner) => owner.Type.Type.IsArray || TypeNames.IsIn(owner.Type.Type, "System") || owner.Type.Type.DeclaringType == typeof(ListAccess)
        || owner.Type.Type.Name.StartsWith("<>z__ReadOnly", StringComparison.Ordinal);

    private static Content Members(HostObject owner) => new(Array.ConvertAll(owner.Shape.Members, member => member.IsStored ? member.GetValue(owner.Receiver) : Computed));

    private static Content Page(HostObject owner, int start, int size)
    {
        var (target, list) = (owner.Target, owner.Type.List);
        var count = Math.Max(0, list?.Count(target) ?? owner.Type.Count!(target));
        if (list is null && (owner.Snapshot?.Length != count || start == 0)) owner.Snapshot = [.. ((IEnumerable)target).Cast<object?>().Take(count)];
        var snapshot = owner.Snapshot;
        count = snapshot?.Length ?? count;
        var items = new object?[Math.Clamp(count - start, 0, size)];
        for (var i = 0; i < items.Length; i++) items[i] = list is null ? snapshot![start + i] : list.Get(target, start + i);
        return new(items, count, start);
    }

    private static Content AllEntries(HostObject owner, string? wanted)
    {
        var (target, access, isStored) = (owner.Target, owner.Type.Dictionary!, IsStored(owner));
        var entries = new Dictionary<string, object?>();
        foreach (var key in access.Keys(target).Take(access.Count(target)))
        {
            if (key is null || Scalars.KeyText(key) is not { } name || entries.ContainsKey(name)) continue;
            if (!isStored && name != wanted) entries.Add(name, Computed);
            else if (access.TryGet(target, key, out var value)) entries.Add(name, value);
        }

        return new([.. entries.Values], entries.Count, Keys: [.. entries.Keys]);
    }

    /// <summary>Null where one lookup cannot tell: the keys cannot be worked out from their names, or the comparer may ignore case.</summary>
    private static Content? OneEntry(HostObject owner, string name)
    {
        var (target, access) = (owner.Target, owner.Type.Dictionary!);
        if (access.KeyType == typeof(object) || access.KeyType == typeof(DateTime)) return null;
        if (access.KeyFor(name) is not { } key || !access.TryGet(target, key, out var value)) return new([AsyncCursor.End], Keys: [name]);
        var otherCase = name.Any(char.IsLower) ? name.ToUpperInvariant() : name.ToLowerInvariant();
        return key is string && !access.IsOrdinal(target) && otherCase != name && access.Contains(target, otherCase) ? null : new([value], Keys: [name]);
    }

    /// <summary>Never more than were read before, so a sequence is enumerated at most twice as far as the script looks.</summary>
    private static Content NextItems(HostObject owner, int size)
    {
        var (state, startedAt, items) = (owner.Sequence, Stopwatch.GetTimestamp(), new List<object?>());
        var start = state.Position;
        try
        {
            while (state is { Failure: null, HasEnded: false } && (items.Count == 0 || (items.Count < Math.Min(size, start) && Stopwatch.GetElapsedTime(startedAt) < LongestReadAhead)))
            {
                state.Items ??= ((IEnumerable)owner.Target).GetEnumerator();
                state.HasEnded = !state.Items.MoveNext();
                if (state.HasEnded) (state.Items as IDisposable)?.Dispose();
                else items.Add(state.Items.Current);
            }
        }
        catch (Exception error)
        {
            state.Failure = error;
        }

        state.Position += items.Count;
        if (items.Count == 0 && state.Failure is not null) System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(state.Failure);
        return new([.. items], state is { HasEnded: true, Failure: null } ? state.Position : -1, start);
    }
}
