using System.Collections;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>One of the host's values that a worker can name.</summary>
internal sealed class HostObject(int id, object target, HostType type, HandleKind kind)
{
    public int Id { get; } = id;

    /// <summary>What the host passed, and gets back.</summary>
    public object Target { get; } = target;

    public HostType Type { get; } = type;

    public HandleKind Kind { get; } = kind;

    /// <summary>All that the worker may read or call on it.</summary>
    public ObjectShape Shape { get; set; } = (target as JailExposure)?.Shape ?? type.AsData;

    public object Receiver => Target is JailExposure exposure ? exposure.Target : Target;

    /// <summary>Whether the host's code produced it or a value above it, so that perhaps only this call keeps it alive.</summary>
    public bool IsMade { get; init; }

    /// <summary>The generation in which its content was last sent.</summary>
    public int SentIn { get; set; } = -1;

    /// <summary>The bytes that its copy has been charged, and for a list, the items that they cover.</summary>
    public long Charged { get; set; }

    public (int Start, int End) ChargedItems { get; set; }

    /// <summary>The items of a collection that has no indexer.</summary>
    public object?[]? Snapshot { get; set; }

    public SequenceState Sequence => field ??= new();

    internal sealed class SequenceState
    {
        public IEnumerator? Items { get; set; }

        public int Position { get; set; }

        public bool HasEnded { get; set; }

        /// <summary>After a failure an iterator claims to have ended, which would pass for a shorter sequence.</summary>
        public Exception? Failure { get; set; }
    }
}
