using System.Text;
using Jailed.Globals;
using Jailed.Modules;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Permissions;

/// <summary>Turns strings and binary values into bytes and back, by Node's names for encodings, charging before it allocates.</summary>
internal sealed class ByteCodec(Sandbox sandbox)
{
    private ObjectInstance? _bytesPrototype;

    /// <summary>The encoding that an options argument names, by itself or as a property, or null.</summary>
    public string? EncodingIn(JsValue options)
    {
        var name = options.IsString() ? options : options.Option("encoding");
        if (name.IsNull() || name.IsUndefined()) return null;
        var text = sandbox.Text(name, "An encoding");
        return (text.Length > 16 ? "" : text.ToLowerInvariant()) switch
        {
            "buffer" => null,
            "utf8" or "utf-8" => "utf8",
            "utf16le" or "utf-16le" or "ucs2" or "ucs-2" => "utf16le",
            "latin1" or "binary" => "latin1",
            ("ascii" or "base64" or "hex") and var known => known,
            _ => throw sandbox.BadArgument($"The encoding {text.Quoted()} is not one of utf8, utf16le, latin1, ascii, base64 and hex."),
        };
    }

    /// <summary>A copy of the bytes of a string, an ArrayBuffer or a view of one.</summary>
    public byte[] ToBytes(JsValue value, string? encoding, string what)
    {
        if (value.IsString()) return Encode(value.ToString(), encoding);
        var bytes = value is JsArrayBuffer buffer ? buffer.ArrayBufferData.AsSpan(0, buffer.ArrayBufferByteLength) : ViewedBy(value, what);
        sandbox.Charge(bytes.Length);
        return bytes.ToArray();
    }

    /// <summary>A string, or without an encoding a Uint8Array whose <c>toString</c> decodes as that of Node's Buffer does.</summary>
    public JsValue ToValue(ReadOnlySpan<byte> bytes, string? encoding)
    {
        if (encoding is not null) return Decode(bytes, encoding);
        var array = sandbox.NewBytes(bytes);
        array.SetPrototypeOf(_bytesPrototype ??= BytesPrototype());
        return array;
    }

    public string Decode(ReadOnlySpan<byte> bytes, string encoding)
    {
        sandbox.Charge(bytes.Length * (encoding is "hex" or "base64" ? 4.0 : 2.0));
        return encoding switch
        {
            "hex" => Convert.ToHexStringLower(bytes),
            "base64" => Convert.ToBase64String(bytes),
            _ => TextEncoding(encoding).GetString(bytes),
        };
    }

    private byte[] Encode(string text, string? encoding)
    {
        sandbox.Charge(encoding is "hex" or "base64" ? text.Length : TextEncoding(encoding).GetByteCount(text));
        try
        {
            return encoding switch
            {
                "hex" => Convert.FromHexString(text),
                "base64" => Convert.FromBase64String(text),
                _ => TextEncoding(encoding).GetBytes(text),
            };
        }
        catch (FormatException)
        {
            throw sandbox.BadArgument($"The text is not valid {encoding}.");
        }
    }

    private static Encoding TextEncoding(string? name) => name switch
    {
        "utf16le" => Encoding.Unicode,
        "latin1" => Encoding.Latin1,
        "ascii" => Encoding.ASCII,
        _ => Encoding.UTF8,
    };

    private ReadOnlySpan<byte> ViewedBy(JsValue view, string what)
    {
        var (buffer, offset, length) = view switch
        {
            JsTypedArray array => (array._viewedArrayBuffer, (long)array._byteOffset, (long)array.Length * Jint.Native.TypedArray.TypedArrayExtensions.GetElementSize(array._arrayElementType)),
            JsDataView data => (data._viewedArrayBuffer!, (long)data._byteOffset, data._byteLength),
            _ => throw sandbox.BadArgument($"{what} must be a string, an ArrayBuffer or a view of one."),
        };

        // The buffer may have shrunk or been detached since the view was made.
        var whole = buffer.ArrayBufferData.AsSpan(0, buffer.ArrayBufferByteLength);
        return offset > whole.Length ? [] : whole.Slice((int)offset, (int)Math.Min(length, whole.Length - offset));
    }

    private JsObject BytesPrototype()
    {
        var prototype = new JsObject(sandbox.Engine);
        prototype.SetPrototypeOf(sandbox.Intrinsics.Uint8Array.Get("prototype"));
        var toString = sandbox.Function("toString", (self, arguments) =>
        {
            var encoding = EncodingIn(arguments.At(0)) ?? "utf8";
            return Decode(ViewedBy(self, "this"), encoding);
        });
        prototype.FastSetProperty("toString", new PropertyDescriptor(toString, PropertyFlag.NonEnumerable));
        return prototype;
    }
}
