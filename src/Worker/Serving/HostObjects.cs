using System.Globalization;
using System.Runtime.CompilerServices;
using Jailed.Globals;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>
/// What one call has shown its worker: objects and exceptions, by number. A worker can name nothing else. All are kept
/// until the call ends, so they and their copies have a limit. Thread-safe.
/// </summary>
internal sealed class HostObjects(long memoryLimit)
{
    private const long Margin = 32 << 20;
    private const long LargestMessage = 1 << 30;

    /// <summary>The entries for an object, here and in the worker.</summary>
    private const int ObjectSize = 128;
    private const int FailureSize = 1024;

    private readonly Lock _gate = new();
    private readonly List<HostObject> _objects = [];
    private Dictionary<Identity, HostObject>? _known;
    private List<Exception>? _failures;
    private ConditionalWeakTable<Exception, object>? _scriptErrors;
    private long _charged;
    private int _generation;

    /// <summary>Copies from an earlier generation are out of date.</summary>
    public int Generation => Volatile.Read(ref _generation);

    private long Limit => Math.Min(memoryLimit, long.MaxValue - Margin) + Margin;

    private string LimitText => string.Create(CultureInfo.InvariantCulture, $"the MemoryLimit of {memoryLimit / 1048576.0:0.###} MiB and a margin of {Margin >> 20} MiB");

    /// <summary>Call when the host's code has had a chance to change its data.</summary>
    public void MayHaveChanged() => Interlocked.Increment(ref _generation);

    public HostObject this[int id]
    {
        get
        {
            lock (_gate) return id > 0 && id <= _objects.Count ? _objects[id - 1] : throw new InvalidDataException("it named an object that it was never given");
        }
    }

    /// <summary>A struct has no identity, so it is known by its owner and its slot there, for as long as its value stays.</summary>
    public HostObject Register(object value, HostType type, HandleKind kind, HostObject? owner, int slot, bool isMade, long size = 0)
    {
        var identity = type.IsValueType && owner is not null ? new Identity(owner, slot) : Identity.Of(value, isWritable: false);
        HostObject? known;
        lock (_gate) known = (_known ??= []).GetValueOrDefault(identity);
        if (known is not null && (!type.IsValueType || AreEqual(known.Target, value))) return known;

        Charge(ObjectSize + size);
        lock (_gate)
        {
            if (!type.IsValueType && _known.TryGetValue(identity, out known)) return known;
            _objects.Add(_known[identity] = known = new(_objects.Count + 1, value, type, kind) { IsMade = isMade, Charged = size });
            return known;
        }
    }

    public void Charge(long bytes)
    {
        if (Interlocked.Add(ref _charged, bytes) > Limit) throw OverLimit($"The host's data that was copied to the worker takes more than {LimitText}.");
    }

    /// <summary>For a message, which is not kept.</summary>
    public void RequireRoom(long bytes)
    {
        if (bytes > Math.Min(Limit, LargestMessage)) throw OverLimit($"A value of the host's is too large to copy to the worker: it takes more than {(Limit < LargestMessage ? LimitText : "1 GiB")}.");
    }

    /// <summary>Its number. That of an error which one of the script's callbacks threw is the worker's own, negated.</summary>
    public int Keep(Exception failure)
    {
        if (_scriptErrors is not null && _scriptErrors.TryGetValue(failure, out var own)) return (int)own;
        Charge(FailureSize);
        lock (_gate)
        {
            (_failures ??= []).Add(failure);
            return _failures.Count;
        }
    }

    public void NoteScriptError(Exception error, int workersId) => LazyInitializer.EnsureInitialized(ref _scriptErrors).AddOrUpdate(error, -workersId);

    public Exception? FindFailure(int id)
    {
        lock (_gate) return id <= 0 ? null : id <= _failures?.Count ? _failures[id - 1] : throw new InvalidDataException("it named an exception that was never thrown");
    }

    private static JailLimitException OverLimit(string message) => new(JailErrorKind.Memory, nameof(Settings.MemoryLimit), message);

    private static bool AreEqual(object known, object value)
    {
        try
        {
            return known.Equals(value);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return false;
        }
    }
}
