namespace Jailed.Capabilities;

/// <summary>
/// The one door from a call to files, the network and programs. Only plain data passes, so that a worker can forward
/// it over a pipe, and the side that carries it out trusts none of that data.
/// </summary>
internal interface ICapabilities
{
    /// <summary>Every failure is a reply. The task faults only by cancellation, and the caller's thread is never blocked.</summary>
    Task<CapabilityReply> InvokeAsync(CapabilityRequest request, CancellationToken cancellationToken);
}

/// <summary>An operation with its text arguments and its payload.</summary>
internal sealed record CapabilityRequest(Operation Operation, IReadOnlyList<string> Arguments, byte[] Data);

/// <summary>How an operation ended, with its text results and its payload.</summary>
internal sealed record CapabilityReply(Outcome Outcome, IReadOnlyList<string> Values, byte[] Data)
{
    public static CapabilityReply Done(params IReadOnlyList<string> values) => new(Outcome.Done, values, []);

    public static CapabilityReply Failed(string code, string message) => new(Outcome.Failed, [code, message], []);

    public static CapabilityReply Denied(string message) => new(Outcome.Denied, [message], []);

    public static CapabilityReply OverLimit(string option, string message) => new(Outcome.OverLimit, [option, message], []);

    public static CapabilityReply OverMemory(long limit) =>
        OverLimit(
            nameof(Settings.MemoryLimit),
            $"The data that the call is reading or sending is larger than MemoryLimit, which is {limit} bytes.");
}

/// <summary>Each member lists its arguments, and after the arrow the values of its reply. Numbers and enums are in decimal.</summary>
internal enum Operation : byte
{
    /// <summary>path → the content as data.</summary>
    ReadFile,

    /// <summary>path, flag (w, wx, a or ax), mode, "flush" or "", the content as data.</summary>
    WriteFile,

    /// <summary>path → name and kind of each entry.</summary>
    ListFolder,

    /// <summary>path → kind, size, time of the last write in Unix milliseconds.</summary>
    Stat,

    /// <summary>path, "recursive" or "", mode → if recursive, the first folder made, if any.</summary>
    MakeFolder,

    /// <summary>path, a <see cref="Removal"/>, the number of retries, their delay in milliseconds.</summary>
    Remove,

    /// <summary>
    /// a number for the exchange, URL, method, redirect mode, header names and values, the body as data → "more" or "", status,
    /// reason, URL, whether redirected, HTTP version, headers, the body or its start as data. A failure's message may be empty.
    /// </summary>
    Fetch,

    /// <summary>
    /// program, timeout in milliseconds or 0, most bytes of output or 0, signal to end it with, ignored <see cref="StandardStreams"/>,
    /// its arguments, its input as data → exit code or "", name of the fatal signal or "", "ETIMEDOUT" or "ENOBUFS" or "",
    /// length of standard output, both outputs as data.
    /// </summary>
    Run,

    /// <summary>path, <see cref="AccessRights"/>.</summary>
    Access,

    /// <summary>As <see cref="Fetch"/>, with no default headers and no decoding. All of the body is left for later.</summary>
    Http,

    /// <summary>The number of an exchange whose last reply said "more" → "more" or "", the next piece as data.</summary>
    ReadBody,

    /// <summary>The number of an exchange. If an operation of that exchange is pending, it fails once the host has let go.</summary>
    Abort,
}

internal enum Outcome : byte
{
    Done,

    /// <summary>An ordinary failure, which the script may catch: Node's code and a message.</summary>
    Failed,

    /// <summary>Not granted, which stops the call: a message.</summary>
    Denied,

    /// <summary>Too large, which stops the call: the option and a message.</summary>
    OverLimit,
}

/// <summary>The kinds in the replies to <see cref="Operation.ListFolder"/> and <see cref="Operation.Stat"/>.</summary>
internal static class EntryKind
{
    public const string File = "file";
    public const string Folder = "folder";
    public const string Link = "link";
}
