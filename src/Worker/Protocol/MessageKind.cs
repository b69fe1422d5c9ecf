namespace Jailed.Workers;

/// <summary>
/// What a message is. Each has a record of its name, unless it carries nothing. A sender that gave it an id awaits a reply.
/// </summary>
internal enum MessageKind : byte
{
    // From the worker.
    Hello = 1,
    Defined,

    /// <summary>Written before any of the script runs, so a call that lacks it may go to another worker.</summary>
    Started,
    Logged,
    UseObject,
    ConvertResult,
    Operate,
    ReadClock,
    SetAlarm,
    SweepCallbacks,
    CallbackEnded,
    LocalesAreApproximate,
    Done,

    // From the host.
    Define,
    StartCall,
    Cancel,
    RunCallback,
    Expand,
    TaskEnded,
    Alarm,

    // From either.
    Reply,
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
    Mismatch,

    // Only from the worker.
    List,
    Map,
    Handle,
    Reference,
    Callback,

    // Only from the host.
    Json,

    /// <summary>JSON that is the script's memory.</summary>
    MadeJson,
    Object,
    Task,
    Thrown,
    Refusal,

    /// <summary>Reading it runs the host's code, so it is asked for each time.</summary>
    Unread,

    /// <summary>A key that is not there, or a stream's end.</summary>
    End,
}

/// <summary>The exit codes by which a worker says why it ended.</summary>
internal enum WorkerExit
{
    HostGone = 0,
    Fault = 70,
    OutOfMemory = 71,
}
