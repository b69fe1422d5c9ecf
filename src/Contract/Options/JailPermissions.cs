namespace Jailed;

/// <summary>What a function may do outside its sandbox. Everything is off by default, and the host carries out every operation.</summary>
public sealed record JailPermissions
{
    /// <summary>No files, no network and no programs.</summary>
    public static JailPermissions None { get; } = new();

    /// <summary>Existing folders under which <c>fs</c> may read, list and test.</summary>
    public IReadOnlyList<string> ReadFolders { get; init => field = Copy(value); } = [];

    /// <summary>
    /// Existing folders under which <c>fs</c> may write, append, make folders and remove. Writing does not imply reading.
    /// </summary>
    public IReadOnlyList<string> WriteFolders { get; init => field = Copy(value); } = [];

    /// <summary>Where <c>fetch</c> may go: <c>host</c> for ports 80 and 443, <c>host:port</c>, or <c>host:*</c> for any port.</summary>
    public IReadOnlyList<string> Hosts { get; init => field = Copy(value); } = [];

    /// <summary>
    /// Whether a listed name may resolve to a loopback, private or link-local address. A listed address needs no such leave.
    /// </summary>
    public bool AllowPrivateAddresses { get; init; }

    /// <summary>
    /// Supplies the handler behind <c>fetch</c>. It is given the default one, which checks addresses as it connects:
    /// configure it, wrap it, or replace it and do without that check. The result must not follow redirects.
    /// </summary>
    public Func<SocketsHttpHandler, HttpMessageHandler>? HttpHandler { get; init; }

    /// <summary>The programs that <c>child_process</c> may start, with any arguments: names on the host's <c>PATH</c>, or paths.</summary>
    public IReadOnlyList<string> Programs { get; init => field = Copy(value); } = [];

    /// <summary>The bytes of one file read, one listing, one response or one program's output. 16 MiB by default.</summary>
    public int MaxReadSize { get; init; } = 16 << 20;

    /// <summary>The bytes that one call may write to files. Each new file or folder counts 4,096 more. 64 MiB by default.</summary>
    public long MaxWriteSize { get; init; } = 64 << 20;

    // A grant must not change after it was checked.
    private static string[] Copy(IReadOnlyList<string> value) => [.. value ?? throw new ArgumentNullException(nameof(value))];
}
