using System.Globalization;
using System.Runtime.CompilerServices;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>One of the host's objects that a worker can name.</summary>
/// <param name="Number">Its name.</param>
/// <param name="Source">All that the worker can do with it.</param>
/// <param name="IsWritable">Whether it was reached from an argument or a global that takes writes.</param>
/// <param name="IsMade">Whether the host's code produced it or a value above it, so that perhaps only this call keeps it alive.</param>
internal sealed record Handle(int Number, HostObject Source, bool IsWritable, bool IsMade)
{
    public bool IsImmutable { get; init; }

    /// <summary>The generation in which its content was last sent.</summary>
    public int SentIn { get; set; } = -1;

    /// <summary>The bytes that its copy has been counted for, and for a list, the items that they cover.</summary>
    public long CopySize { get; set; }

    public (int Start, int End) CopiedItems { get; set; }
}

/// <summary>Where a value was found. One that is passing is not read again, so a blob needs no handle.</summary>
internal readonly record struct Finding(Handle? Owner, HostKey Key, bool IsWritable, bool IsMade, bool IsPassing = false)
{
    /// <summary>For what a method, a getter or a task gave.</summary>
    public static Finding Passing(bool isWritable, Handle? owner = null, HostKey key = default) => new(owner, key, isWritable, true, true);
}

/// <summary>
/// What one call has shown its worker: objects and exceptions, by number. A worker can name nothing else. All are kept
/// until the call ends, so they and their copies have a limit. Use it in the call's turn.
/// </summary>
internal sealed class Handles(HostCall call)
{
    private const long Margin = 32 << 20;
    private const long LargestMessage = 1 << 30;

    /// <summary>The entries for an object, here and in the worker.</summary>
    private const int ObjectSize = 128;
    private const int FailureSize = 1024;

    private readonly List<Handle> _handles = [];
    private readonly List<Exception> _failures = [];
    private Dictionary<Identity, Handle>? _known;
    private ConditionalWeakTable<Exception, object>? _scriptErrors;
    private long _copied;

    private long Limit => Math.Min(call.Settings.MemoryLimit, long.MaxValue - Margin) + Margin;

    private string LimitText => string.Create(
        CultureInfo.InvariantCulture,
        $"the MemoryLimit of {call.Settings.MemoryLimit / 1048576.0:0.###} MiB and a margin of {Margin >> 20} MiB");

    public Handle this[int number] => number > 0 && number <= _handles.Count
        ? _handles[number - 1]
        : throw new InvalidDataException("it named an object that it was never given");

    /// <summary>A struct has no identity, so it is known by its owner and its key there, for as long as its value stays.</summary>
    public Handle Register(HostObject source, in Finding found)
    {
        var isStruct = source.Target is ValueType;
        var identity = isStruct && found.Owner is { } owner ? new(owner, found.Key.Slot) : Identity.Of(source, found.IsWritable);
        if ((_known ??= []).TryGetValue(identity, out var known) && (!isStruct || HaveSameValue(known.Source, source))) return known;

        var isImmutable = found.IsWritable && source.IsImmutable(call);
        var size = found.IsMade && source is Blob blob ? blob.Size : 0;
        CountCopy(ObjectSize + size);
        var handle = new Handle(_handles.Count + 1, source, found.IsWritable, found.IsMade) { IsImmutable = isImmutable, CopySize = size };
        _handles.Add(_known[identity] = handle);
        return handle;
    }

    public void CountCopy(long bytes)
    {
        if ((_copied += bytes) > Limit) throw OverLimit($"The host's data that was copied to the worker takes more than {LimitText}.");
    }

    /// <summary>For a message, which is not kept.</summary>
    public void RequireRoom(long bytes)
    {
        if (bytes <= Math.Min(Limit, LargestMessage)) return;
        var limit = Limit < LargestMessage ? LimitText : "1 GiB";
        throw OverLimit($"A value of the host's is too large to copy to the worker: it takes more than {limit}.");
    }

    /// <summary>Its number. That of an error which one of the script's callbacks threw is the worker's own, negated.</summary>
    public int Keep(Exception failure)
    {
        if (_scriptErrors is not null && _scriptErrors.TryGetValue(failure, out var own)) return (int)own;
        CountCopy(FailureSize);
        _failures.Add(failure);
        return _failures.Count;
    }

    public void NoteScriptError(Exception error, int workersNumber) => (_scriptErrors ??= []).AddOrUpdate(error, -workersNumber);

    public Exception? FindFailure(int number) =>
        number <= 0 ? null
        : number <= _failures.Count ? _failures[number - 1]
        : throw new InvalidDataException("it named an exception that was never thrown");

    private static JailLimitException OverLimit(string message) => new(JailErrorKind.Memory, nameof(Settings.MemoryLimit), message);

    private bool HaveSameValue(HostObject known, HostObject source) => ServedCall.Try(() => known.HasSameValue(call, source)) is true;
}
