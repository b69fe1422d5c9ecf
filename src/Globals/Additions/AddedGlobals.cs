using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>The globals that browsers and Node have and the language does not.</summary>
internal static class AddedGlobals
{
    public static JsValue? Create(Sandbox sandbox, string name) => name switch
    {
        "console" => ScriptConsole.Create(sandbox),
        "setTimeout" => Function(sandbox, name, 2, (_, arguments) => SetTimeout(sandbox, arguments)),
        "clearTimeout" => Function(sandbox, name, 1, (_, arguments) => ClearTimeout(sandbox, arguments.At(0))),
        "queueMicrotask" => Function(sandbox, name, 1, (_, arguments) => QueueMicrotask(sandbox, arguments.At(0))),
        "structuredClone" => Function(sandbox, name, 1, (_, arguments) => StructuredClone.Of(sandbox, arguments.At(0))),
        "atob" => Function(sandbox, name, 1, (_, arguments) => Base64Text.Decode(sandbox, TypeConverter.ToString(arguments.At(0)))),
        "btoa" => Function(sandbox, name, 1, (_, arguments) => Base64Text.Encode(sandbox, TypeConverter.ToString(arguments.At(0)))),
        "TextEncoder" => TextCodecs.Encoder(sandbox),
        "TextDecoder" => TextCodecs.Decoder(sandbox),
        _ => null,
    };

    public static Guard Function(Sandbox sandbox, string name, int length, Func<JsValue, JsValue[], JsValue> body) =>
        new(sandbox, new ClrFunction(sandbox.Engine, name, body, length, PropertyFlag.Configurable), Verdict.Bounded);

    /// <summary>An error named as the web's <c>DOMException</c> would be.</summary>
    public static JavaScriptException NamedError(Sandbox sandbox, string name, string message)
    {
        var error = sandbox.Intrinsics.Error.Construct(message);
        error.DefineOwnProperty("name", new(name, PropertyFlag.NonEnumerable));
        return new(error);
    }

    private static JsValue SetTimeout(Sandbox sandbox, JsValue[] arguments)
    {
        var callback = arguments.At(0) as ICallable ?? throw sandbox.TypeError("setTimeout takes a function, not text or another value");
        var rest = arguments.Length > 2 ? arguments[2..] : [];
        return sandbox.SetTimer(TypeConverter.ToNumber(arguments.At(1)), () => callback.Call(JsValue.Undefined, rest));
    }

    private static JsValue ClearTimeout(Sandbox sandbox, JsValue id)
    {
        if (id is JsNumber or JsString) sandbox.ClearTimer(TypeConverter.ToInt32(id));
        return JsValue.Undefined;
    }

    private static JsValue QueueMicrotask(Sandbox sandbox, JsValue task)
    {
        var callback = task as ICallable ?? throw sandbox.TypeError("queueMicrotask takes a function");
        sandbox.Engine.AddToEventLoop(() => callback.Call(JsValue.Undefined));
        return JsValue.Undefined;
    }
}
