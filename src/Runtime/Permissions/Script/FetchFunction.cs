using System.Globalization;
using System.Text;
using Jailed.Globals;
using Jailed.Globals.Guards;
using Jint;
using Jint.Native;
using Jint.Native.Json;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Permissions;

/// <summary>The web's <c>fetch</c>. A response has arrived whole by the time its promise is fulfilled.</summary>
internal sealed class FetchFunction
{
    private const int MaxHeaders = 256;
    private readonly Sandbox _sandbox;
    private readonly CapabilityGate _gate;
    private readonly ByteCodec _codec;
    private readonly ResponseHeaders _headers;
    private readonly JsObject _responsePrototype;

    public FetchFunction(Sandbox sandbox, CapabilityGate gate)
    {
        (_sandbox, _gate, _codec, _headers, _responsePrototype) = (sandbox, gate, new(sandbox), new(sandbox), new(sandbox.Engine));
        var parser = sandbox.Function("parse", (_, arguments) => new JsonParser(sandbox.Engine).Parse(arguments[0].ToString()));
        DefineReader("arrayBuffer", body => body._viewedArrayBuffer);
        DefineReader("bytes", body => body);
        DefineReader("text", body => TextOf(body));
        DefineReader("json", body => JsonReader.Parse(parser, JsValue.Undefined, [TextOf(body)]));

        void DefineReader(string name, Func<JsTypedArray, JsValue> read) =>
            sandbox.DefineMethod(_responsePrototype, name, (response, _) => gate.Settled(() => read(TakeBody(response))));
    }

    public JsValue Call(JsValue[] arguments) => _gate.Promise(() => Plan(TypeConverter.ToString(arguments.At(0)), arguments.At(1)));

    private PlannedOperation Plan(string url, JsValue init)
    {
        var method = TextOr("GET", init.Option("method"));
        var redirect = TextOr("follow", init.Option("redirect"));
        if (redirect is not ("follow" or "manual" or "error")) throw _sandbox.BadArgument("redirect must be 'follow', 'manual' or 'error'.");
        var headers = HeadersIn(init.Option("headers")).Take(MaxHeaders + 1).ToList();
        if (headers.Count > MaxHeaders) throw _sandbox.BadArgument($"A request may have at most {MaxHeaders} headers.");

        var body = init.Option("body");
        var hasBody = !body.IsUndefined() && !body.IsNull();
        if (hasBody && (Is(method, "GET") || Is(method, "HEAD"))) throw _sandbox.BadArgument("A GET or HEAD request cannot have a body.");
        if (body.IsString() && !headers.Any(header => Is(header[0], "content-type"))) headers.Add(["content-type", "text/plain;charset=UTF-8"]);
        var data = hasBody ? _codec.ToBytes(body, "utf8", "The body") : [];
        return new(new(Operation.Fetch, [url, method, redirect, .. headers.SelectMany(header => header)], data), Response);
    }

    private IEnumerable<string[]> HeadersIn(JsValue headers)
    {
        if (headers.IsUndefined()) return [];
        if (headers is not ObjectInstance given) throw _sandbox.BadArgument("headers must be an object or an array of pairs.");
        given = _headers.Unwrap(given);
        if (!given.IsArray())
        {
            return given.GetOwnPropertyKeys(Types.String)
                .Where(key => given.GetOwnProperty(key).Enumerable)
                .Select(key => new[] { key.ToString(), TypeConverter.ToString(given.Get(key)) });
        }

        return _sandbox.Items(given, "headers").Select(item => item is ObjectInstance pair && pair.Get("length") == 2
            ? new[] { TypeConverter.ToString(pair.Get(0)), TypeConverter.ToString(pair.Get(1)) }
            : throw _sandbox.BadArgument("Each header must be a pair of a name and a value."));
    }

    private SlotObject Response(CapabilityReply reply)
    {
        var status = int.Parse(reply.Values[0], CultureInfo.InvariantCulture);
        var response = new SlotObject(_responsePrototype, _sandbox.NewBytes(reply.Data));
        response.CreateDataProperty("status", status);
        response.CreateDataProperty("ok", status is >= 200 and < 300);
        response.CreateDataProperty("statusText", reply.Values[1]);
        response.CreateDataProperty("url", reply.Values[2]);
        response.CreateDataProperty("redirected", reply.Values[3] != "");
        response.CreateDataProperty("headers", _headers.Create(reply.Values.Skip(4).Chunk(2)));
        return response;
    }

    private JsTypedArray TakeBody(SlotObject response)
    {
        var body = response.Slot as JsTypedArray ?? throw _sandbox.TypeError("The body has already been read.");
        response.Slot = JsValue.Undefined;
        return body;
    }

    private string TextOf(JsTypedArray body)
    {
        ReadOnlySpan<byte> bytes = body._viewedArrayBuffer.ArrayBufferData;
        return _codec.Decode(bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes, "utf8");
    }

    private static string TextOr(string fallback, JsValue value) => value.IsUndefined() ? fallback : TypeConverter.ToString(value);

    private static bool Is(string text, string name) => text.Equals(name, StringComparison.OrdinalIgnoreCase);
}
