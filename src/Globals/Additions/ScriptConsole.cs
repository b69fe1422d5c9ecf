using Jint.Native;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary><c>console</c>. It prints nothing: each line goes to the call's log.</summary>
internal static class ScriptConsole
{
    public static readonly (string Name, JailLogLevel Level)[] Methods =
        [
            ("log", JailLogLevel.Log),
            ("info", JailLogLevel.Info),
            ("debug", JailLogLevel.Debug),
            ("warn", JailLogLevel.Warn),
            ("error", JailLogLevel.Error),
        ];

    public static JsValue Create(Sandbox sandbox)
    {
        var console = new JsObject(sandbox.Engine);
        foreach (var (name, level) in Methods)
        {
            JsValue Method(Sandbox owner) => owner.Function(name, (_, values) => Write(owner, level, values), length: 0);
            console.FastSetProperty(name, PropertyDescriptor.CreateLazy(sandbox, Method));
        }

        return console;
    }

    private static JsValue Write(Sandbox sandbox, JailLogLevel level, JsValue[] values)
    {
        // One character more than fits tells the log that the line was cut.
        if (sandbox.LogRoom >= 0) sandbox.Log(level, Inspector.Format(sandbox, values, (int)Math.Min(sandbox.LogRoom + 1L, int.MaxValue)));
        return JsValue.Undefined;
    }
}
