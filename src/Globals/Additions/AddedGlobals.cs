using Jailed.Engines;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>The globals that browsers and Node have and the language does not.</summary>
internal static class AddedGlobals
{
    public static JsValue? Create(Sandbox sandbox, string name) => name switch
    {
        "console" => ScriptConsole.Create(sandbox),
        "setTimeout" => sandbox.Function(name, (_, arguments) => SetTimeout(sandbox, arguments), length: 2),
        "clearTimeout" => sandbox.Function(name, (_, arguments) => ClearTimeout(sandbox, arguments.At(0)), length: 1),
        "queueMicrotask" => sandbox.Function(name, (_, arguments) => QueueMicrotask(sandbox, arguments.At(0)), length: 1),
        "structuredClone" => sandbox.Function(name, (_, arguments) => StructuredClone.Of(sandbox, arguments.At(0)), length: 1),
        "atob" => sandbox.Function(name, (_, arguments) => Base64Text.Decode(sandbox, TextIn(arguments)), length: 1),
        "btoa" => sandbox.Function(name, (_, arguments) => Base64Text.Encode(sandbox, TextIn(arguments)), length: 1),
        "TextEncoder" => TextCodecs.Encoder(sandbox),
        "TextDecoder" => TextCodecs.Decoder(sandbox),
        _ => null,
    };

    /// <summary>An error named as the web's <c>DOMException</c> would be.</summary>
    public static JavaScriptException NamedError(Sandbox sandbox, string name, string message)
    {
        var error = sandbox.Intrinsics.Error.Construct(message);
        error.DefineOwnProperty("name", new(name, PropertyFlag.NonEnumerable));
        return new(error);
    }

    private static string TextIn(JsValue[] arguments) => TypeConverter.ToString(arguments.At(0));

    private static JsValue SetTimeout(Sandbox sandbox, JsValue[] arguments)
    {
        var callback = arguments.At(0);
        if (!callback.TakesCalls) throw sandbox.TypeError("setTimeout takes a function, not text or another value");
        var rest = arguments.Length > 2 ? arguments[2..] : [];
        return sandbox.SetTimer(TypeConverter.ToNumber(arguments.At(1)), () => callback.CallDirectly(JsValue.Undefined, rest));
    }

    private static JsValue ClearTimeout(Sandbox sandbox, JsValue id)
    {
        if (id is JsNumber or JsString) sandbox.ClearTimer(TypeConverter.ToInt32(id));
        return JsValue.Undefined;
    }

    private static JsValue QueueMicrotask(Sandbox sandbox, JsValue task)
    {
        if (!task.TakesCalls) throw sandbox.TypeError("queueMicrotask takes a function");
        sandbox.Engine.QueueJob(() => task.CallDirectly(JsValue.Undefined));
        return JsValue.Undefined;
    }
}
