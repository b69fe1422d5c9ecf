namespace Jailed.Capabilities;

/// <summary>Ends an operation from any depth with a reply other than <see cref="Outcome.Done"/>.</summary>
internal sealed class EarlyReplyException(CapabilityReply reply) : Exception(reply.Values[^1])
{
    public CapabilityReply Reply { get; } = reply;

    public static EarlyReplyException Failed(string code, string message) => new(CapabilityReply.Failed(code, message));

    public static EarlyReplyException Denied(string message) => new(CapabilityReply.Denied(message));
}
