using Jailed.Engines;
using Jint.Native;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary><c>console</c>. It prints nothing: each line goes to the call's log.</summary>
internal static class ScriptConsole
{
    /// <summary>Those with no level are in the script web/console.</summary>
    public static readonly (string Name, JailLogLevel? Level)[] Methods =
    [
        ("log", JailLogLevel.Log), ("info", JailLogLevel.Info), ("debug", JailLogLevel.Debug), ("warn", JailLogLevel.Warn),
        ("error", JailLogLevel.Error), ("dirxml", JailLogLevel.Log), ("assert", null), ("clear", null), ("count", null),
        ("countReset", null), ("dir", null), ("group", null), ("groupCollapsed", null), ("groupEnd", null), ("table", null),
        ("time", null), ("timeEnd", null), ("timeLog", null), ("trace", null),
    ];

    public static JsValue Create(Sandbox sandbox)
    {
        var console = new JsObject(sandbox.Engine);
        foreach (var method in Methods)
        {
            console.FastSetProperty(method.Name, PropertyDescriptor.CreateLazy((sandbox, method.Name, method.Level), CreateMethod));
        }

        return console;
    }

    public static JsValue Write(Sandbox sandbox, JailLogLevel level, JsValue[] values)
    {
        if (sandbox.LogRoom < 0) return JsValue.Undefined;

        // One character more than fits tells the log that the line was cut.
        var length = (int)Math.Min(sandbox.LogRoom + 1L, int.MaxValue);
        sandbox.Log(level, Indented(sandbox, LogFormat.Of(sandbox, values, length)));
        return JsValue.Undefined;
    }

    private static JsValue CreateMethod((Sandbox Sandbox, string Name, JailLogLevel? Level) method)
    {
        var (sandbox, name, level) = method;
        return sandbox.Function(name, length: 0, body: (_, values) => level is { } known
            ? Write(sandbox, known, values)
            : sandbox.PlatformScript("web/console").Get(name).CallDirectly(JsValue.Undefined, values));
    }

    private static string Indented(Sandbox sandbox, string text)
    {
        if (sandbox.Guarding.LogIndent is not (> 0 and var width)) return text;
        sandbox.Reserve((text.Length + (text.AsSpan().Count('\n') + 1.0) * width) * 4);
        var indent = new string(' ', width);
        return indent + text.Replace("\n", "\n" + indent, StringComparison.Ordinal);
    }
}
