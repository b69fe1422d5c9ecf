using Jailed.Capabilities;
using Jailed.HostValues;

namespace Jailed.Workers;

// What the host sends. A parcel is the host's values, with as much of their content as is worth sending unasked.

/// <summary>Has the worker compile the <see cref="FunctionDefinition"/> that follows, under a key.</summary>
internal sealed record Define(long Key, bool ForgetsAll, bool CountsSteps, long HeapCap)
{
    public static Define Read(Message message) => new(message.ReadLong(), message.ReadBool(), message.ReadBool(), message.ReadLong());

    public MessageWriter Write() => new MessageWriter(MessageKind.Define).Long(Key).Bool(ForgetsAll).Bool(CountsSteps).Long(HeapCap);
}

/// <summary>A parcel follows, with the arguments and then the globals.</summary>
internal sealed record StartCall(long Key, long HeapCap, bool IsTyped, bool WantsProfile, int Arguments, string[] Globals)
{
    public static StartCall Read(Message message) =>
        new(message.ReadLong(), message.ReadLong(), message.ReadBool(), message.ReadBool(), message.ReadInt(), message.ReadTexts());

    public MessageWriter Write() =>
        new MessageWriter(MessageKind.StartCall).Long(Key).Long(HeapCap).Bool(IsTyped).Bool(WantsProfile).Int(Arguments).Texts(Globals);
}

/// <summary>A parcel with the arguments follows. The reply says whether it ran, and if not, has the call's failure.</summary>
internal sealed record RunCallback(int Callback, int Run, bool Awaits, bool HasResult, int Arguments)
{
    public static RunCallback Read(Message message) =>
        new(message.ReadInt(), message.ReadInt(), message.ReadBool(), message.ReadBool(), message.ReadInt());

    public MessageWriter Write() =>
        new MessageWriter(MessageKind.RunCallback).Int(Callback).Int(Run).Bool(Awaits).Bool(HasResult).Int(Arguments);
}

/// <summary>Asks for a reference of the request being served, as the script sees it. The reply says whether a tree follows.</summary>
internal sealed record Expand(int Reference)
{
    public static Expand Read(Message message) => new(message.ReadInt());

    public MessageWriter Write() => new MessageWriter(MessageKind.Expand).Int(Reference);
}

/// <summary>An <see cref="Answer"/> follows, or an <see cref="OperationEnded"/>.</summary>
internal sealed record TaskEnded(int Task)
{
    public static TaskEnded Read(Message message) => new(message.ReadInt());

    public MessageWriter Write() => new MessageWriter(MessageKind.TaskEnded).Int(Task);
}

/// <summary>Without a reply, <c>FailureNumber</c> is that under which the host keeps its exception.</summary>
internal sealed record OperationEnded(CapabilityReply? Reply, int FailureNumber = 0)
{
    public static OperationEnded Read(Message message) => message.ReadInt() is not 0 and var failure
        ? new(null, failure)
        : new(new CapabilityReply((Outcome)message.ReadByte(), message.ReadTexts(), message.ReadBytes().ToArray()));

    public MessageWriter Write()
    {
        var writer = new MessageWriter(default).Int(FailureNumber);
        return Reply is null ? writer : writer.Byte((byte)Reply.Outcome).Texts(Reply.Values).Bytes(Reply.Data);
    }
}

/// <summary>How a use of the host's values went. If it is done, a parcel with one value follows.</summary>
/// <param name="HostTime">The CPU time of the host's code that the worker has not been told of before.</param>
/// <param name="Status">Whether it is done.</param>
/// <param name="Origin">That of the value.</param>
/// <param name="Limit">The limit that was passed.</param>
internal sealed record Answer(TimeSpan HostTime, AnswerStatus Status, Origin Origin = default, Exception? Limit = null)
{
    public static Answer Read(Message message) =>
        new(new(message.ReadLong()), (AnswerStatus)message.ReadByte(), (Origin)message.ReadByte(), message.ReadFailure(_ => null));

    public MessageWriter Write() =>
        new MessageWriter(MessageKind.Reply).Long(HostTime.Ticks).Byte((byte)Status).Byte((byte)Origin).Failure(Limit);
}

internal enum AnswerStatus : byte
{
    Done,
    OverLimit,
    OutOfStack,

    /// <summary>The worker could not expand a reference, and knows why.</summary>
    Abandoned,
}
