namespace Jailed.Capabilities;

/// <summary>The redirect modes in a request of <see cref="Operation.Fetch"/>.</summary>
internal static class RedirectMode
{
    public const string Follow = "follow";
    public const string Manual = "manual";
    public const string Error = "error";

    /// <summary>What <see cref="Follow"/> becomes under <c>mode: 'same-origin'</c>.</summary>
    public const string WithinOrigin = "within-origin";
}
