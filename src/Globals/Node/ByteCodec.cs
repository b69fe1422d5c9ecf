using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Turns strings and binary values into bytes and back, by Node's names for encodings, reserving before it allocates.</summary>
internal sealed class ByteCodec(Sandbox sandbox)
{
    /// <summary>The encoding that an options argument names, by itself or as a property. Null stands for bytes.</summary>
    public string? EncodingIn(JsValue options, string? fallback = null)
    {
        var name = options.IsString() ? options : options.Option("encoding");
        if (!TypeConverter.ToBoolean(name)) return fallback;
        var text = sandbox.Text(name, "An encoding");
        return (text.Length > 16 ? "" : text.ToLowerInvariant()) switch
        {
            "buffer" => null,
            "utf8" or "utf-8" => "utf8",
            "utf16le" or "utf-16le" or "ucs2" or "ucs-2" => "utf16le",
            "latin1" or "binary" => "latin1",
            ("ascii" or "base64" or "base64url" or "hex") and var known => known,
            _ => throw sandbox.BadValue($"The encoding {text.Quoted()} is not utf8, utf16le, latin1, ascii, base64, base64url or hex."),
        };
    }

    /// <summary>A copy of the bytes of a string, an ArrayBuffer or a view of one.</summary>
    public byte[] ToBytes(JsValue value, string? encoding, string what)
    {
        if (value.IsString()) return Encode(value.ToString(), encoding);
        var bytes = value is JsArrayBuffer buffer ? buffer.Data : ViewedBy(value, what);
        sandbox.Reserve(bytes.Length);
        return bytes.ToArray();
    }

    /// <summary>A string, or without an encoding a Buffer.</summary>
    public JsValue ToValue(ReadOnlySpan<byte> bytes, string? encoding) =>
        encoding is null ? sandbox.NewBuffer(bytes) : Decode(bytes, encoding);

    public string Decode(ReadOnlySpan<byte> bytes, string encoding)
    {
        sandbox.Reserve(bytes.Length * (encoding is "hex" or "base64" or "base64url" ? 4.0 : 2.0));
        return encoding switch
        {
            "hex" => Convert.ToHexStringLower(bytes),
            "base64" => Convert.ToBase64String(bytes),
            "base64url" => Base64Url.EncodeToString(bytes),
            "latin1" => Encoding.Latin1.GetString(bytes),
            "ascii" => string.Create(bytes.Length, bytes, DropHighBits),

            // The framework's encoding would replace a lone surrogate.
            "utf16le" => new string(MemoryMarshal.Cast<byte, char>(bytes)),
            _ => Encoding.UTF8.GetString(bytes),
        };
    }

    private static void DropHighBits(Span<char> text, ReadOnlySpan<byte> bytes)
    {
        for (var at = 0; at < text.Length; at++) text[at] = (char)(bytes[at] & 0x7F);
    }

    public byte[] Encode(string text, string? encoding)
    {
        sandbox.Reserve(encoding switch
        {
            null or "utf8" => Encoding.UTF8.GetByteCount(text),
            "latin1" or "ascii" => text.Length,
            _ => text.Length * 2.0,
        });
        return encoding switch
        {
            "hex" => LenientDecoding.FromHex(text),
            "base64" or "base64url" => LenientDecoding.FromBase64(sandbox, text),
            "latin1" or "ascii" => LenientDecoding.LowBytes(text),
            "utf16le" => MemoryMarshal.AsBytes(text.AsSpan()).ToArray(),
            _ => Encoding.UTF8.GetBytes(text),
        };
    }

    private ReadOnlySpan<byte> ViewedBy(JsValue view, string what) => view is not JsArrayBuffer && ByteWindow.Of(view) is { } window
        ? window.Bytes
        : throw sandbox.BadArgument($"{what} must be a string, an ArrayBuffer or a view of one.");
}
