using System.Globalization;
using System.Numerics;

namespace Jailed.HostValues;

/// <summary>
/// Why a value does not fit. It is returned in place of the converted value, because choosing among overloads expects
/// failures, and it gathers its path on the way out.
/// </summary>
internal sealed class Mismatch(string reason, Exception? cause = null)
{
    /// <summary>From the root, such as <c>.items[2]</c>.</summary>
    public string Path { get; set; } = "";

    public string Reason { get; } = reason;

    /// <summary>What the host's constructor or setter threw.</summary>
    public Exception? Cause { get; } = cause;

    public static Mismatch Of(object? tree, Type type, string? hint = null) =>
        new($"is {Describe(tree)}, which does not convert to {TypeNames.Of(type)}{(hint is null ? "" : ": " + hint)}");

    public static Mismatch Refused(Type type, Exception cause) =>
        new($"was refused by {TypeNames.Of(type)}{(cause is ScriptVisibleException ? ": " + cause.Message.TrimEnd('.') : "")}", cause);

    public Mismatch Under(string key) => Prefixed(PathText.Step(key));

    public Mismatch Under(int index) => Prefixed(PathText.Step(index));

    public string Message(string root) => $"{root}{Path} {Reason}.";

    public Mismatch Prefixed(string step)
    {
        Path = step + Path;
        return this;
    }

    private static string Describe(object? tree) => tree switch
    {
        null => "null",
        Undefined => "undefined",
        bool flag => flag ? "true" : "false",
        double number => number.ToString(CultureInfo.InvariantCulture),
        BigInteger integer => integer.GetBitLength() <= 128 ? integer.ToString(CultureInfo.InvariantCulture) + "n" : "a very large BigInt",
        string text => "the string " + PathText.Quote(text),
        DateTimeOffset => "a Date",
        byte[] => "a Uint8Array",
        IReadOnlyList<object?> => "an array",
        ScriptCallback => "a function",
        _ => "an object",
    };
}
