namespace Jailed;

/// <summary>A limit stopped the call. The message gives the limit, its value and where the script was.</summary>
public sealed class JailLimitException : JailException
{
    internal JailLimitException(JailErrorKind kind, string limit, string message) : base(kind, message) => Limit = limit;

    /// <summary>The name of the option, such as <c>SyncTimeout</c>.</summary>
    public string Limit { get; }
}
