using System.Text;
using Jint.Native;

namespace Jailed.Globals;

/// <summary><c>btoa</c> and <c>atob</c>, where each character stands for one byte.</summary>
internal static class Base64Text
{
    public static JsValue Encode(Sandbox sandbox, string text)
    {
        if (text.AsSpan().ContainsAnyExceptInRange('\0', '\xFF'))
        {
            throw Invalid(sandbox, "btoa takes only characters up to U+00FF. Encode the text as UTF-8 first.");
        }

        sandbox.Reserve(text.Length * 8.0 / 3);
        return Convert.ToBase64String(Encoding.Latin1.GetBytes(text));
    }

    public static JsValue Decode(Sandbox sandbox, string text)
    {
        sandbox.Reserve(2.0 * text.Length);
        var digits = text.AsSpan().ContainsAny(" \t\n\f\r") ? WithoutSpace(sandbox, text) : text;
        var unpadded = digits.Length % 4 == 0
            ? digits.AsSpan(0, digits.Length - (digits.EndsWith("==", StringComparison.Ordinal) ? 2 : digits.EndsWith('=') ? 1 : 0))
            : digits;

        // Filling up with zero digits, unlike padding, accepts spare bits at the end, as browsers do.
        var bytes = new byte[(unpadded.Length + 3) / 4 * 3];
        var isValid = unpadded.Length % 4 != 1 && !unpadded.Contains('=')
            && Convert.TryFromBase64String(string.Concat(unpadded, "AAA".AsSpan(0, -unpadded.Length & 3)), bytes, out _);
        return isValid
            ? Encoding.Latin1.GetString(bytes, 0, (int)(unpadded.Length * 3L / 4))
            : throw Invalid(sandbox, "atob was given text that is not base64.");
    }

    private static string WithoutSpace(Sandbox sandbox, string text)
    {
        var digits = new StringBuilder(text.Length);
        foreach (var piece in text.AsSpan().SplitAny(" \t\n\f\r"))
        {
            sandbox.Poll();
            digits.Append(text.AsSpan(piece));
        }

        return digits.ToString();
    }

    private static Exception Invalid(Sandbox sandbox, string message) => AddedGlobals.NamedError(sandbox, "InvalidCharacterError", message);
}
