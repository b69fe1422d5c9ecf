namespace Jailed.Workers;

/// <summary>What a message is. Its sender waits for a <see cref="Reply"/> if it gave the message an id.</summary>
internal enum MessageKind : byte
{
    /// <summary>From a new worker: the protocol's version and its confinement.</summary>
    Hello = 1,

    /// <summary>Has the worker compile a function. It answers with <see cref="Defined"/>.</summary>
    Define,
    Defined,

    /// <summary>A function's id, its arguments and its globals.</summary>
    Call,

    /// <summary>Written before any of the script runs, so a call that lacks it may go to another worker.</summary>
    Started,
    Cancel,
    Log,
    Done,
    Reply,

    // The worker's requests.
    Fetch,
    Read,
    Invoke,
    Step,
    Convert,
    Operate,
    ReadClock,
    SetAlarm,
    SweepCallbacks,

    // The host's requests.
    Callback,
    Expand,

    // What ends later than the request that began it.
    TaskEnded,
    CallbackEnded,
    Alarm,
}

/// <summary>How a request went.</summary>
internal enum ReplyStatus : byte
{
    Done,
    Mismatch,
    OverLimit,
    OutOfStack,

    /// <summary>The worker could not expand a reference, and knows why.</summary>
    Abandoned,
}

/// <summary>The first byte of a value.</summary>
internal enum ValueTag : byte
{
    Null,
    Undefined,
    False,
    True,
    Number,
    Text,
    BigInt,
    Date,
    Bytes,

    // Only from the worker.
    List,
    Map,
    Handle,
    Reference,
    Callback,
    Mismatch,

    // Only from the host.
    Json,
    Object,
    Task,
    Failure,

    /// <summary>Reading it runs the host's code, so it is asked for each time.</summary>
    Computed,

    /// <summary>The end of a run of values, a key that is not there, or a stream's end.</summary>
    None,
}

/// <summary>What a handle stands for.</summary>
internal enum HandleKind : byte
{
    Record,
    Dictionary,
    List,
    Sequence,
    Stream,
    Function,
    Task,

    /// <summary>A long string, bytes or JSON, which is copied once however often its owner is.</summary>
    Blob,
}

/// <summary>The exit codes by which a worker says why it ended.</summary>
internal enum WorkerExit
{
    HostGone = 0,
    Fault = 70,
    OutOfMemory = 71,
}
