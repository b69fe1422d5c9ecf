using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Jailed.HostValues;

/// <summary>Reads the leaves of System.Text.Json's two document models.</summary>
internal static class JsonValues
{
    // No double has more digits, and parsing a BigInteger is not linear.
    private const int MaxIntegerLength = 310;

    /// <summary>
    /// An element, a document or a JsonValue as a scalar, <see cref="Undefined"/>, or a JsonElement that is an object or an
    /// array.
    /// </summary>
    public static object? Unwrap(object json) => json switch
    {
        JsonElement { ValueKind: JsonValueKind.Object or JsonValueKind.Array } => json,
        JsonElement element => Unwrap(element),
        JsonDocument document => Unwrap(document.RootElement),
        _ => ((JsonValue)json).GetValue<object>() switch
        {
            JsonElement element => Unwrap(element),
            var plain and (string or bool or int or long or double or decimal) => plain,
            _ => Unwrap(JsonSerializer.SerializeToElement((JsonValue)json)),
        },
    };

    public static object? Unwrap(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Undefined => Undefined.Value,
        JsonValueKind.Null => null,
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        JsonValueKind.String => element.GetString(),
        JsonValueKind.Number => Number(JsonMarshal.GetRawUtf8Value(element)),
        _ => element,
    };

    private static object Number(ReadOnlySpan<byte> text)
    {
        var number = double.Parse(text, CultureInfo.InvariantCulture);
        return Math.Abs(number) > Scalars.MaxSafeInteger && text.Length <= MaxIntegerLength && !text.ContainsAny(".eE"u8)
            ? BigInteger.Parse(Encoding.ASCII.GetString(text), CultureInfo.InvariantCulture)
            : (object)number;
    }
}
