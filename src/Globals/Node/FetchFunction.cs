using System.Globalization;
using System.Text;
using Jailed.Capabilities;
using Jailed.Engines;
using Jint.Native;
using Jint.Native.Json;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The web's <c>fetch</c>. A response has arrived whole by the time its promise is fulfilled.</summary>
internal sealed class FetchFunction
{
    private readonly Sandbox _sandbox;
    private readonly CapabilityGate _gate;
    private readonly ByteCodec _codec;
    private readonly ResponseHeaders _headers;
    private readonly JsObject _responsePrototype;

    public FetchFunction(Sandbox sandbox, CapabilityGate gate)
    {
        (_sandbox, _gate, _codec, _headers, _responsePrototype) = (sandbox, gate, new(sandbox), new(sandbox), new(sandbox.Engine));
        var parser = sandbox.Function("parse", (_, arguments) => new JsonParser(sandbox.Engine).Parse(arguments[0].ToString()));
        DefineReader("arrayBuffer", body => body.Buffer);
        DefineReader("bytes", body => body);
        DefineReader("text", body => TextOf(body));
        DefineReader("json", body => JsonReader.Parse(parser, JsValue.Undefined, [TextOf(body)]));

        void DefineReader(string name, Func<JsTypedArray, JsValue> read) =>
            sandbox.DefineMethod(_responsePrototype, name, (response, _) => gate.Settled(() => read(TakeBody(response))));
    }

    public JsValue Call(JsValue[] arguments) => _gate.Promise(() => Plan(TypeConverter.ToString(arguments.At(0)), arguments.At(1)));

    private PlannedOperation Plan(string url, JsValue init) => new(new FetchInit(_sandbox, _codec, init).RequestFor(url), Response);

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
        ReadOnlySpan<byte> bytes = body.Buffer.Data;
        return _codec.Decode(bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes, "utf8");
    }
}
