using System.Globalization;
using System.Text.Encodings.Web;

namespace Jailed.HostValues;

/// <summary>
/// Writes the steps of a path such as <c>result.items[2]["unit price"]</c>. Keys are a script's text, so they are cut and
/// escaped.
/// </summary>
internal static class PathText
{
    private const int MaxKeyLength = 64;

    public static string Step(long index) => string.Create(CultureInfo.InvariantCulture, $"[{index}]");

    public static string Step(string key) => key switch
    {
        { Length: 0 or > MaxKeyLength } => $"[{Quote(key)}]",
        _ when key.All(char.IsAsciiDigit) => $"[{key}]",
        _ when !char.IsDigit(key[0]) && key.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '$') => "." + key,
        _ => $"[{Quote(key)}]",
    };

    public static string Quote(string text) =>
        $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text.Length > MaxKeyLength ? text[..MaxKeyLength] + "…" : text)}\"";
}
