namespace Jailed.HostValues;

/// <summary>What a .NET value is to a script.</summary>
internal enum HostKind
{
    /// <summary>Reads as <c>undefined</c>.</summary>
    Forbidden,

    /// <summary>Null, a boolean, a number or a string: see <see cref="Scalars.ToPlain"/>.</summary>
    Scalar,
    Date,
    Bytes,

    /// <summary>Has a count and an indexer.</summary>
    List,

    /// <summary>Has a count but no indexer, as a set does.</summary>
    Collection,

    /// <summary>Can only be enumerated, and may never end.</summary>
    Sequence,
    Dictionary,

    /// <summary>A JsonElement, a JsonDocument or a JsonValue: see <see cref="JsonValues.Unwrap(object)"/>.</summary>
    Json,
    Object,
    Exposure,
    Delegate,
    Task,
    AsyncSequence,
}
