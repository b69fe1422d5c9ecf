using System.Net.Sockets;
using System.Security.Authentication;

namespace Jailed.Capabilities;

/// <summary>Why a request failed, by Node's code. It never gives an exception's message, which may hold secrets of the host's.</summary>
internal static class HttpFailures
{
    private const string Unknown = "ERR_NETWORK";

    // The framework tells what is wrong with a certificate only by these names in its message.
    private static readonly (string Name, string Code)[] CertificateFaults =
    [
        ("NotTimeValid", "CERT_HAS_EXPIRED"),
        ("UntrustedRoot", "DEPTH_ZERO_SELF_SIGNED_CERT"),
        ("RemoteCertificateChainErrors", "UNABLE_TO_VERIFY_LEAF_SIGNATURE"),
        ("PartialChain", "UNABLE_TO_VERIFY_LEAF_SIGNATURE"),
        ("RemoteCertificateNameMismatch", "ERR_TLS_CERT_ALTNAME_INVALID"),
    ];

    public static CapabilityReply Aborted { get; } = Failed("ABORT_ERR");

    public static CapabilityReply Explain(Exception failure)
    {
        var code = Unknown;
        for (var cause = failure; cause is not null; cause = cause.InnerException)
        {
            if (cause is EarlyReplyException early) return early.Reply;
            code = CodeOf(cause) ?? code;
        }

        return Failed(code);
    }

    private static CapabilityReply Failed(string code) => CapabilityReply.Failed(code, "");

    private static string? CodeOf(Exception cause) => cause switch
    {
        HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } => "EPROTO",
        HttpRequestException { HttpRequestError: HttpRequestError.InvalidResponse } => "HPE_INVALID_CONSTANT",
        HttpRequestException { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded } => "HPE_HEADER_OVERFLOW",
        AuthenticationException =>
            Array.Find(CertificateFaults, fault => cause.Message.Contains(fault.Name, StringComparison.Ordinal)).Code,
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => "ECONNREFUSED",
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain } => "ENOTFOUND",
        SocketException { SocketErrorCode: SocketError.ConnectionReset } => "ECONNRESET",
        HttpIOException { HttpRequestError: HttpRequestError.ResponseEnded } => "ECONNRESET",
        SocketException { SocketErrorCode: SocketError.TimedOut } or TimeoutException => "ETIMEDOUT",
        UriFormatException => "ERR_INVALID_URL",
        _ => null,
    };
}
