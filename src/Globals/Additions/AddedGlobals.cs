using Jailed.Engines;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>The globals that browsers and Node have and the language does not.</summary>
internal static class AddedGlobals
{
    public static JsValue? Create(Sandbox sandbox, string name) => name switch
    {
        "console" => ScriptConsole.Create(sandbox),
        "setTimeout" or "setInterval" => sandbox.Function(name, (_, arguments) => SetTimer(sandbox, name, arguments), length: 2),
        "setImmediate" => sandbox.Function(name, (_, arguments) => SetTimer(sandbox, name, arguments), length: 1),
        "clearTimeout" or "clearInterval" or "clearImmediate" =>
            sandbox.Function(name, (_, arguments) => ClearTimer(sandbox, arguments.At(0)), length: 1),
        "queueMicrotask" => sandbox.Function(name, (_, arguments) => QueueMicrotask(sandbox, arguments.At(0)), length: 1),
        "structuredClone" => sandbox.Function(name, (_, arguments) => StructuredClone.Of(sandbox, arguments.At(0)), length: 1),
        "atob" => sandbox.Function(name, (_, arguments) => Base64Text.Decode(sandbox, TextIn(arguments)), length: 1),
        "btoa" => sandbox.Function(name, (_, arguments) => Base64Text.Encode(sandbox, TextIn(arguments)), length: 1),
        "TextEncoder" => TextCodecs.Encoder(sandbox),
        "TextDecoder" => TextCodecs.Decoder(sandbox),
        _ => PlatformNames.Globals.TryGetValue(name, out var script) ? sandbox.PlatformScript(script).Get(name) : null,
    };

    /// <summary>A <c>DOMException</c>.</summary>
    public static JavaScriptException NamedError(Sandbox sandbox, string name, string message)
    {
        var type = sandbox.WholeBuiltIn("DOMException");
        return new(type.ConstructDirectly([message, name], type));
    }

    private static string TextIn(JsValue[] arguments) => TypeConverter.ToString(arguments.At(0));

    private static JsValue SetTimer(Sandbox sandbox, string name, JsValue[] arguments)
    {
        var callback = arguments.At(0);
        if (!callback.TakesCalls) throw sandbox.TypeError($"{name} takes a function, not text or another value");
        var (delay, first) = name == "setImmediate" ? (0, 1) : (TypeConverter.ToNumber(arguments.At(1)), 2);
        var rest = arguments.Length > first ? arguments[first..] : [];
        return sandbox.SetTimer(delay, () => callback.CallDirectly(JsValue.Undefined, rest), repeats: name == "setInterval");
    }

    private static JsValue ClearTimer(Sandbox sandbox, JsValue id)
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
