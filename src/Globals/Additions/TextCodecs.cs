using System.Text;
using System.Text.Unicode;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary><c>TextEncoder</c> and <c>TextDecoder</c>, for UTF-8, UTF-16 and Windows-1252.</summary>
internal static class TextCodecs
{
    public static JsValue Encoder(Sandbox sandbox)
    {
        var type = new CodecClass(sandbox, "TextEncoder", _ => new JsObject(sandbox.Engine));
        type.Members.DefineOwnProperty("encoding", new("utf-8", PropertyFlag.Configurable));
        type.AddMethod("encode", (_, arguments) =>
        {
            var text = arguments.At(0).IsUndefined() ? "" : TypeConverter.ToString(arguments[0]);
            sandbox.Reserve(Encoding.UTF8.GetByteCount(text));
            return sandbox.NewBytes(Encoding.UTF8.GetBytes(text));
        });
        type.AddMethod("encodeInto", (_, arguments) =>
        {
            var text = TypeConverter.ToString(arguments.At(0));
            if (arguments.At(1) is not JsTypedArray { Buffer.IsImmutable: false } target || !target.IsUint8Array())
            {
                throw sandbox.TypeError("encodeInto writes into a Uint8Array");
            }

            Utf8.FromUtf16(text, BytesOf(sandbox, target), out var read, out var written);
            return JsObject.CreateFromEntries(sandbox.Engine, [new("read", read), new("written", written)]);
        });
        return type;
    }

    public static JsValue Decoder(Sandbox sandbox)
    {
        var type = new CodecClass(sandbox, "TextDecoder", arguments => new DecoderInstance(sandbox, arguments));
        type.AddMethod("decode", (self, arguments) =>
        {
            var decoder = self as DecoderInstance ?? throw sandbox.TypeError("decode must be called on a TextDecoder");
            return decoder.Decode(arguments.At(0), Flag(arguments.At(1), "stream"));
        });
        return type;
    }

    private static bool Flag(JsValue options, string name) => options is ObjectInstance && TypeConverter.ToBoolean(options.Get(name));

    private static Span<byte> BytesOf(Sandbox sandbox, JsValue source)
    {
        if (source is JsUndefined or JsTypedArray { Length: 0 }) return [];
        var window = ByteWindow.Of(source) ?? throw sandbox.TypeError("decode takes an ArrayBuffer, a typed array or a DataView");
        return window.RequireBytes();
    }

    private sealed class CodecClass : Constructor
    {
        private readonly Sandbox _sandbox;
        private readonly Func<JsValue[], ObjectInstance> _create;

        public CodecClass(Sandbox sandbox, string name, Func<JsValue[], ObjectInstance> create) : base(sandbox.Engine, name)
        {
            (_sandbox, _create, Members) = (sandbox, create, new JsObject(sandbox.Engine));
            (this.StoredPrototype, _length) = (sandbox.Intrinsics.FunctionMembers, new(0, PropertyFlag.Configurable));
            _prototypeDescriptor = new(Members, PropertyFlag.AllForbidden);
            Members.DefineOwnProperty("constructor", new(this, PropertyFlag.NonEnumerable));
            Members.DefineOwnProperty(GlobalSymbolRegistry.ToStringTag, new(name, PropertyFlag.Configurable));
        }

        public ObjectInstance Members { get; }

        public void AddMethod(string name, Func<JsValue, JsValue[], JsValue> body) =>
            Members.DefineOwnProperty(name, new(_sandbox.Function(name, body, length: 0), PropertyFlag.NonEnumerable));

        public override ObjectInstance Construct(JsValue[] arguments, JsValue newTarget)
        {
            var instance = _create(arguments);
            instance.Prototype = newTarget.Get("prototype") as ObjectInstance ?? Members;
            return instance;
        }
    }

    private sealed class DecoderInstance : ObjectInstance
    {
        private readonly Sandbox _sandbox;
        private readonly Decoder _decoder;
        private readonly bool _keepsByteOrderMark;
        private bool _hasBegun;

        public DecoderInstance(Sandbox sandbox, JsValue[] arguments) : base(sandbox.Engine)
        {
            var label = arguments.At(0).IsUndefined() ? "utf-8" : TypeConverter.ToString(arguments[0]);
            var (name, encoding) = (label.Length > 64 ? "" : label.Trim().ToLowerInvariant()) switch
            {
                "utf-8" or "utf8" or "unicode-1-1-utf-8" => ("utf-8", Encoding.UTF8),
                "utf-16" or "utf-16le" => ("utf-16le", Encoding.Unicode),
                "utf-16be" => ("utf-16be", Encoding.BigEndianUnicode),
                "windows-1252" or "latin1" or "iso-8859-1" or "ascii" or "us-ascii" =>
                    ("windows-1252", CodePagesEncodingProvider.Instance.GetEncoding(1252)!),
                _ => throw sandbox.RangeError("TextDecoder supports utf-8, utf-16le, utf-16be and windows-1252."),
            };
            var isFatal = Flag(arguments.At(1), "fatal");
            (_sandbox, _decoder, _keepsByteOrderMark) = (sandbox, encoding.GetDecoder(), Flag(arguments.At(1), "ignoreBOM"));
            if (isFatal) _decoder.Fallback = DecoderFallback.ExceptionFallback;
            DefineOwnProperty("encoding", new(name, PropertyFlag.AllForbidden));
            DefineOwnProperty("fatal", new(isFatal, PropertyFlag.AllForbidden));
            DefineOwnProperty("ignoreBOM", new(_keepsByteOrderMark, PropertyFlag.AllForbidden));
        }

        public JsValue Decode(JsValue source, bool isStreaming)
        {
            ReadOnlySpan<byte> bytes = BytesOf(_sandbox, source);
            using var text = new TextBuilder(_sandbox);
            Span<char> chunk = stackalloc char[1024];
            try
            {
                for (var isComplete = false; !isComplete;)
                {
                    _sandbox.Poll();
                    _decoder.Convert(bytes, chunk, flush: !isStreaming, out var used, out var made, out isComplete);
                    text.Append(chunk[(made > 0 && !_hasBegun && !_keepsByteOrderMark && chunk[0] == '\uFEFF' ? 1 : 0)..made]);
                    _hasBegun |= made > 0;
                    bytes = bytes[used..];
                    isComplete |= isStreaming && bytes.IsEmpty;
                }
            }
            catch (DecoderFallbackException)
            {
                _decoder.Reset();
                throw _sandbox.TypeError("The data is not valid in this encoding.");
            }

            _hasBegun &= isStreaming;
            return text.Finish();
        }
    }
}
