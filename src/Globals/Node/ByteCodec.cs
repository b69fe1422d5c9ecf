using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>Turns strings and binary values into bytes and back, by Node's names for encodings, reserving before it allocates.</summary>
internal sealed class ByteCodec(Sandbox sandbox)
{
    private ObjectInstance? _bytesPrototype;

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

    /// <summary>A string, or without an encoding a Uint8Array whose <c>toString</c> decodes as that of Node's Buffer does.</summary>
    public JsValue ToValue(ReadOnlySpan<byte> bytes, string? encoding)
    {
        if (encoding is not null) return Decode(bytes, encoding);
        var array = sandbox.NewBytes(bytes);
        array.Prototype = _bytesPrototype ??= BytesPrototype();
        return array;
    }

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

    private byte[] Encode(string text, string? encoding)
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

    private JsObject BytesPrototype()
    {
        var inherited = sandbox.Intrinsics.Uint8Array.Get("prototype").AsObject();
        var prototype = new JsObject(sandbox.Engine) { Prototype = inherited };
        Add("toString", TextOf);
        Add("subarray", (self, arguments) => Part("subarray", self, arguments));
        Add("slice", (self, arguments) => Part("slice", self, arguments));
        return prototype;

        void Add(string name, Func<JsValue, JsValue[], JsValue> body) =>
            prototype.FastSetProperty(name, new PropertyDescriptor(sandbox.Function(name, body), PropertyFlag.NonEnumerable));

        JsValue Part(string method, JsValue self, JsValue[] arguments)
        {
            var part = inherited.Get(method).Call(self, arguments);
            if (part is JsTypedArray array && ReferenceEquals(array.Prototype, inherited)) array.Prototype = prototype;
            return part;
        }
    }

    private JsValue TextOf(JsValue self, JsValue[] arguments)
    {
        // Converting runs script code, which may shrink the buffer, so the bytes are taken last.
        var encoding = EncodingIn(arguments.At(0)) ?? "utf8";
        var start = TypeConverter.ToIntegerOrInfinity(arguments.At(1));
        var end = arguments.At(2).IsUndefined() ? double.PositiveInfinity : TypeConverter.ToIntegerOrInfinity(arguments.At(2));
        var bytes = ViewedBy(self, "this");
        var first = (int)Math.Clamp(start, 0, bytes.Length);
        return Decode(bytes[first..(int)Math.Clamp(end, first, bytes.Length)], encoding);
    }
}
