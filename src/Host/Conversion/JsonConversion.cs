using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Jailed.HostValues;

/// <summary>Converts a tree to a JsonElement or a JsonNode. What JSON cannot hold is a mismatch, never a null.</summary>
internal static class JsonConversion
{
    // Printing a BigInteger takes quadratic time and cannot be interrupted.
    private const int MaxIntegerBits = 16_384;

    private static readonly JsonWriterOptions Writing = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private static readonly JsonDocumentOptions Reading = new() { MaxDepth = HostCall.MaxDepth + 1 };

    /// <summary>Gives the text in an <see cref="ArrayBufferWriter{T}"/>, or a <see cref="Mismatch"/>.</summary>
    public static object ToText(TreeConverter converter, object? tree)
    {
        var text = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(text, Writing);
        return WriteLevel(converter, writer, tree) ?? (object)text;
    }

    /// <summary>Has the host's serializer read a tree.</summary>
    public static object? Read(TreeConverter converter, object tree, JsonSlot slot)
    {
        var json = ToText(converter, tree);
        return json as Mismatch ?? converter.RunHostCode(slot.Type, () => slot.Read(((ArrayBufferWriter<byte>)json).WrittenSpan));
    }

    public static object? Convert(TreeConverter converter, object? tree, Type type)
    {
        var json = ToText(converter, tree);
        if (json is not ArrayBufferWriter<byte> text) return json;
        if (type == typeof(JsonElement))
        {
            return JsonElement.Parse(text.WrittenSpan, Reading);
        }

        var node = JsonNode.Parse(text.WrittenSpan, documentOptions: Reading);
        return type.IsInstanceOfType(node) ? node : Mismatch.Of(tree, type);
    }

    private static Mismatch? Write(TreeConverter converter, Utf8JsonWriter writer, object? tree)
    {
        converter.Call.Poll();
        converter.Descend(tree);
        var mismatch = WriteLevel(converter, writer, tree);
        converter.Ascend(tree);
        return mismatch;
    }

    private static Mismatch? WriteLevel(TreeConverter converter, Utf8JsonWriter writer, object? tree)
    {
        switch (tree)
        {
            case HostReference reference:
                return WriteExpanded(converter, writer, reference);
            case IReadOnlyList<object?> items:
                writer.WriteStartArray();
                for (var i = 0; i < items.Count; i++)
                {
                    if (Write(converter, writer, items[i]) is { } mismatch)
                    {
                        return mismatch.Under(i);
                    }
                }

                writer.WriteEndArray();
                return null;
            case IReadOnlyDictionary<string, object?> entries:
                writer.WriteStartObject();
                foreach (var (key, value) in entries)
                {
                    if (!IsWellFormed(key))
                    {
                        return new Mismatch("has a key with half of a surrogate pair, which UTF-8 cannot hold").Under(key);
                    }

                    writer.WritePropertyName(key);
                    if (Write(converter, writer, value) is { } mismatch)
                    {
                        return mismatch.Under(key);
                    }
                }

                writer.WriteEndObject();
                return null;
            default:
                return TryWriteLeaf(writer, tree) ? null : Mismatch.Of(tree, typeof(JsonElement), "JSON in UTF-8 cannot hold it");
        }
    }

    private static Mismatch? WriteExpanded(TreeConverter converter, Utf8JsonWriter writer, HostReference reference) =>
        (Mismatch?)converter.Expand(reference, expanded => Write(converter, writer, expanded));

    private static bool TryWriteLeaf(Utf8JsonWriter writer, object? leaf)
    {
        switch (leaf)
        {
            case null or Undefined:
                writer.WriteNullValue();
                return true;
            case bool flag:
                writer.WriteBooleanValue(flag);
                return true;
            case double number when double.IsFinite(number):
                writer.WriteNumberValue(number);
                return true;
            case BigInteger integer when integer.GetBitLength() <= MaxIntegerBits:
                writer.WriteRawValue(integer.ToString(CultureInfo.InvariantCulture));
                return true;
            case string text when IsWellFormed(text):
                writer.WriteStringValue(text);
                return true;
            case DateTimeOffset instant:
                writer.WriteStringValue(instant.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture));
                return true;
            case byte[] bytes:
                writer.WriteBase64StringValue(bytes);
                return true;
            default:
                return false;
        }
    }

    private static bool IsWellFormed(ReadOnlySpan<char> text)
    {
        while (text.IndexOfAnyInRange('\uD800', '\uDFFF') is var at and >= 0)
        {
            if (Rune.DecodeFromUtf16(text[at..], out _, out var length) != OperationStatus.Done)
            {
                return false;
            }

            text = text[(at + length)..];
        }

        return true;
    }
}
