using Jailed.Capabilities;
using Jailed.HostValues;

namespace Jailed.Workers;

// What a worker sends. The host trusts none of it.

internal sealed record Hello(int Version, int Confinement)
{
    public static Hello Read(Message message) => new(message.ReadInt(), message.ReadInt());

    public MessageWriter Write() => new MessageWriter(MessageKind.Hello).Int(Version).Int(Confinement);
}

/// <summary>The end of a <see cref="Define"/>.</summary>
internal sealed record Defined(string? Problem)
{
    public static Defined Read(Message message) => new(message.ReadOptionalText());

    public MessageWriter Write() => new MessageWriter(MessageKind.Defined).OptionalText(Problem);
}

internal sealed record Logged(JailLog Line)
{
    public static Logged Read(Message message) => new(new JailLog((JailLogLevel)message.ReadByte(), message.ReadText()));

    public MessageWriter Write() => new MessageWriter(MessageKind.Logged).Byte((byte)Line.Level).Text(Line.Text);
}

/// <summary>One member of <see cref="HostObject"/>. A call has its method as the key. Trees follow, and an answer comes back.</summary>
internal sealed record UseObject(int Handle, ObjectUse Use, HostKey Key = default, int Trees = 0)
{
    public static UseObject Read(Message message) =>
        new(message.ReadInt(), (ObjectUse)message.ReadByte(), new(message.ReadOptionalText(), message.ReadInt()), message.ReadCount());

    public MessageWriter Write() =>
        new MessageWriter(MessageKind.UseObject).Int(Handle).Byte((byte)Use).OptionalText(Key.Name).Int(Key.Index).Int(Trees);
}

internal enum ObjectUse : byte
{
    Count,
    Keys,
    Has,
    Read,
    Write,
    Remove,
    Call,
}

/// <summary>Has the host convert and keep the tree that follows: the result of a callback's run, or with 0, of the call.</summary>
internal sealed record ConvertResult(int Run)
{
    public static ConvertResult Read(Message message) => new(message.ReadInt());

    public MessageWriter Write() => new MessageWriter(MessageKind.ConvertResult).Int(Run);
}

/// <summary>Starts an operation that needs a permission. The reply is the number of its task.</summary>
internal sealed record Operate(CapabilityRequest Request)
{
    public static Operate Read(Message message, int mostArguments) =>
        new(new CapabilityRequest((Operation)message.ReadByte(), message.ReadTexts(mostArguments), message.ReadBytes().ToArray()));

    public MessageWriter Write() =>
        new MessageWriter(MessageKind.Operate).Byte((byte)Request.Operation).Texts(Request.Arguments).Bytes(Request.Data);
}

/// <summary>The reply is the ticks of the date, or of the time since the first reading.</summary>
internal sealed record ReadClock(bool WantsDate)
{
    public static ReadClock Read(Message message) => new(message.ReadBool());

    public MessageWriter Write() => new MessageWriter(MessageKind.ReadClock).Bool(WantsDate);
}

internal sealed record SetAlarm(int Milliseconds)
{
    public static SetAlarm Read(Message message) => new(message.ReadInt());

    public MessageWriter Write() => new MessageWriter(MessageKind.SetAlarm).Int(Milliseconds);
}

/// <summary>The reply is the count and the numbers of the callbacks that the host has dropped.</summary>
internal sealed record SweepCallbacks(bool CollectsAll)
{
    public static SweepCallbacks Read(Message message) => new(message.ReadBool());

    public MessageWriter Write() => new MessageWriter(MessageKind.SweepCallbacks).Bool(CollectsAll);
}

/// <summary>The end of a run. <c>FailureNumber</c> is that under which the worker keeps what the callback threw.</summary>
internal sealed record CallbackEnded(int Run, int FailureNumber, Exception? Failure)
{
    public static CallbackEnded Read(Message message, Func<int, Exception?> findCause) =>
        new(message.ReadInt(), message.ReadInt(), message.ReadFailure(findCause));

    public MessageWriter Write() => new MessageWriter(MessageKind.CallbackEnded).Int(Run).Int(FailureNumber).Failure(Failure);
}

/// <summary>The end of a call. Its result follows as a tree, unless it failed or the host has converted it.</summary>
internal sealed record Done(Exception? Failure, JailProfile? Profile)
{
    public static Done Read(Message message, Func<int, Exception?> findCause) => new(message.ReadFailure(findCause), message.ReadProfile());

    public MessageWriter Write() => new MessageWriter(MessageKind.Done).Failure(Failure).Profile(Profile);
}
