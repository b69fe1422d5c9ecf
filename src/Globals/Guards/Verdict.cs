namespace Jailed.Globals;

/// <summary>What becomes of one built-in member.</summary>
/// <param name="Body">What runs in its place. Null when Jint's code runs as it is, after a poll and a stack check.</param>
/// <param name="Refusal">Why scripts do not get it, or null.</param>
/// <param name="IsSafeWithTwoArguments">The body is needed only for longer argument lists, so Jint's fast calls may pass it by.</param>
internal sealed record Verdict(GuardBody? Body = null, string? Refusal = null, bool IsSafeWithTwoArguments = false)
{
    /// <summary>Its time and output are at most proportional to values that the script holds already, or Jint polls inside it.</summary>
    public static readonly Verdict Bounded = new();

    public static Verdict Guarded(GuardBody body) => new(body);

    public static Verdict Refused(string reason) => new(Refusal: reason);
}
