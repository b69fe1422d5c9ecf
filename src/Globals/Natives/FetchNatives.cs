using Jailed.Capabilities;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>
/// The operations of an HTTP exchange. They only bound and copy what they are given: the host checks it. Each promise gives the
/// reply as <c>{ failed, values, bytes }</c>.
/// </summary>
internal static class FetchNatives
{
    /// <summary>The URL and the headers have 65,536 characters each, and the host refuses more with its own words.</summary>
    private const int MaxWordsLength = 1 << 18;
    private const int BytesPerValue = 64;

    public static NativeModule Create(Sandbox sandbox, CapabilityGate gate) => new(sandbox)
    {
        { "fetch", given => gate.Promise(() => Start(sandbox, Operation.Fetch, given)) },
        { "http", given => gate.Promise(() => Start(sandbox, Operation.Http, given)) },
        { "read", given => gate.Promise(() => Plan(sandbox, About(sandbox, Operation.ReadBody, given))) },
        { "abort", given => Abort(sandbox, gate, given) },

        // A Guid comes from the system's generator, so no seed lets a part's text guess the boundary and end the part.
        { "boundary", _ => $"----formdata-{Guid.NewGuid():N}" },
    };

    /// <summary>Takes the exchange's number, the body, and then the words of the request.</summary>
    private static PlannedOperation Start(Sandbox sandbox, Operation operation, JsValue[] given)
    {
        List<string> words = [sandbox.IntegerAt(given, 0).Word()];
        var length = 0L;
        for (var index = 2; index < given.Length; index++)
        {
            // Measured first, because a string may be a rope that is yet to be joined.
            length += 1 + ((given[index] as JsString)?.Length ?? 0);
            if (length > MaxWordsLength) throw sandbox.BadValue($"The URL and the headers are longer than {MaxWordsLength} characters.");
            words.Add(sandbox.TextAt(given, index));
        }

        var body = sandbox.BytesAt(given, 1);
        sandbox.Reserve(body.Length);
        return Plan(sandbox, new(operation, words, body.ToArray()));
    }

    private static JsValue Abort(Sandbox sandbox, CapabilityGate gate, JsValue[] given)
    {
        gate.Tell(About(sandbox, Operation.Abort, given));
        return JsValue.Undefined;
    }

    private static CapabilityRequest About(Sandbox sandbox, Operation operation, JsValue[] given) =>
        new(operation, [sandbox.IntegerAt(given, 0).Word()], []);

    private static PlannedOperation Plan(Sandbox sandbox, CapabilityRequest request) =>
        new(request, reply => ValueOf(sandbox, reply), Tolerates: _ => true);

    private static JsObject ValueOf(Sandbox sandbox, CapabilityReply reply)
    {
        sandbox.Reserve(reply.Values.Count * (double)BytesPerValue);
        var value = sandbox.NewObject(prototype: null);
        value.CreateDataProperty("failed", reply.Outcome != Outcome.Done);
        value.CreateDataProperty("bytes", sandbox.NewBytes(reply.Data));
        value.CreateDataProperty("values", new JsArray(sandbox.Engine, [.. reply.Values.Select(text => (JsValue)text)]));
        return value;
    }
}
