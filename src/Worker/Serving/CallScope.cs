using Jailed.Execution;
using Jailed.HostValues;

namespace Jailed.Workers;

/// <summary>What the parts of one call share in the host, and how they read the worker's trees.</summary>
internal sealed class CallScope(CallRequest request, HostObjects objects, CancellationToken token)
{
    public CallRequest Request { get; } = request;

    public Settings Settings => Request.Function.Settings;

    public HostServices Services => Request.Function.Services;

    public HostObjects Objects { get; } = objects;

    public HostCode Code { get; } = new();

    /// <summary>Cancelled at the deadline, by the caller, and when the call ends.</summary>
    public CancellationToken Token { get; } = token;

    public required Conversation Conversation { get; init; }

    public HostCallbacks Callbacks => LazyInitializer.EnsureInitialized(ref field, () => new(this));

    public bool HasEnded { get; private set; }

    public Exception? Failure { get; private set; }

    public void End(Exception? failure) => (Failure, HasEnded) = (failure, true);

    public TreeReader TreesIn(Message message) => new(message, Settings.MaxResultSize, tag => tag == ValueTag.Callback
        ? Callbacks.Borrow(message.ReadInt())
        : new Reference(this, Objects[message.ReadInt()].Target, message.ReadInt()));

    public TreeConverter NewConverter(bool readOnly) => new Converter(readOnly, Token);

    public MessageWriter Refuse(Mismatch mismatch, string root = "") =>
        Code.NewReply(ReplyStatus.Mismatch).Text(mismatch.Reason).Int(mismatch.Cause is { } cause ? Objects.Keep(cause) : 0).Text(root + mismatch.Path);

    public MessageWriter Refuse(JailLimitException limit) => Code.NewReply(ReplyStatus.OverLimit).Byte((byte)limit.Kind).Text(limit.Limit).Text(limit.Message);

    /// <summary>The worker expands it, so that reading it is under the call's limits and fails as the script's reading would.</summary>
    private sealed class Reference(CallScope scope, object target, int index) : HostReference(target)
    {
        public override object? Expand() => scope.Conversation.Ask(new MessageWriter(MessageKind.Expand).Int(index)) is { } reply && reply.ReadBool()
            ? scope.TreesIn(reply).Read()
            : throw new OperationCanceledException();
    }

    private sealed class Converter(bool readOnly, CancellationToken token) : TreeConverter(readOnly)
    {
        public override void Step() => token.ThrowIfCancellationRequested();

        protected override void EnterLevel(int depth)
        {
            if (depth > MaxDepth) throw new JailLimitException(JailErrorKind.Output, nameof(Settings.MaxResultSize), $"A value for the host is nested more than {MaxDepth} levels deep.");
            base.EnterLevel(depth);
        }
    }
}
