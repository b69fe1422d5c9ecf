using System.Diagnostics;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>
/// Chooses the content that a worker gets before it asks. Only what is stored is read ahead of the script. Getters, and
/// collections of the host's own making, are read when and as often as the script reads them.
/// </summary>
internal static class ReadAhead
{
    public const int ValuesPerItem = 16;

    private const int BlobBytesPerValue = 256;

    /// <summary>A sequence that is slow to give items is not enumerated ahead for longer.</summary>
    private static readonly TimeSpan LongestPass = TimeSpan.FromMilliseconds(1);

    /// <summary>All of an object, if that is about <paramref name="room"/> values at most.</summary>
    public static Content? Unasked(HostCall call, HostObject source, int room) => source switch
    {
        { Shape.Form: HostForm.Record } => Whole(call, source),
        { Shape.Form: HostForm.Array or HostForm.Dictionary or HostForm.Blob } when source.MayReadAhead(call, HostKey.Any) =>
            (source is Blob blob ? blob.Size / BlobBytesPerValue : source.Count(call)) <= room ? Whole(call, source) : null,
        _ => null,
    };

    /// <summary>About <paramref name="size"/> values around a key that the worker has used.</summary>
    public static Content? Around(HostCall call, HostObject source, HostKey key, int size) => source.Shape.Form switch
    {
        HostForm.Record or HostForm.Blob => Whole(call, source),
        HostForm.Pass => NextItems(call, source, key.Index + 1, size),
        _ when !source.MayReadAhead(call, key.Name is null ? HostKey.Any : key) => null,
        HostForm.Array => Page(call, source, key.Index - (key.Index % size), size),
        HostForm.Dictionary when source.Count(call) <= ValuesPerItem * size => Whole(call, source),
        HostForm.Dictionary => new([Peek(call, source, key)], Names: [key.Name!]),
        _ => null,
    };

    public static Content Whole(HostCall call, HostObject source)
    {
        if (source is Blob) return new([source]);
        if (source.Shape.Form == HostForm.Array) return Page(call, source, 0, int.MaxValue);
        var names = source.Keys(call);
        var values = new object?[names.Count];
        for (var i = 0; i < values.Length; i++) values[i] = Peek(call, source, names[i]);
        return new(values, names.Count, Names: source.Shape.Members is null ? names : null);
    }

    /// <summary>What a content costs of a parcel's budget.</summary>
    public static int Cost(Content content) =>
        1 + (content.Values is [Blob blob] ? (int)(blob.Size / BlobBytesPerValue) : content.Values.Length);

    public static object? ValueOf(in Reading reading) => reading.IsMissing ? HostObject.End : reading.Boxed;

    // A value that fails must not fail the others, nor fail before the script reads it.
    private static object? Peek(HostCall call, HostObject source, HostKey key)
    {
        try
        {
            return source.MayReadAhead(call, key) ? ValueOf(source.Read(call, key)) : Content.Unread;
        }
        catch (Exception error) when (ServedCall.IsFailure(error))
        {
            return Content.Unread;
        }
    }

    private static Content Page(HostCall call, HostObject source, int start, int size)
    {
        var count = source.Count(call);
        var items = new object?[Math.Clamp(count - start, 0, size)];
        for (var i = 0; i < items.Length; i++) items[i] = Peek(call, source, start + i);
        return new(items, count, start);
    }

    /// <summary>Fewer than were read before, so a sequence is enumerated at most twice as far as the script looks.</summary>
    private static Content NextItems(HostCall call, HostObject pass, int start, int size)
    {
        var (startedAt, items) = (Stopwatch.GetTimestamp(), new List<object?>());
        while (items.Count < Math.Min(size, start - 2) && Stopwatch.GetElapsedTime(startedAt) < LongestPass)
        {
            // A pass fails again at the next reading, when the script gets there.
            var item = ServedCall.Try(() => ValueOf(pass.Read(call, default)));
            if (item is Thrown) break;
            items.Add(item);
            if (item == HostObject.End) break;
        }

        return new([.. items], Start: start);
    }
}
