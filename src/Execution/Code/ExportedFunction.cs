using Jailed.Globals;
using Jint;
using Jint.Native;

namespace Jailed.Execution;

/// <summary>Carries a module's function from the end of its top level to the call. Scripts never get hold of the box.</summary>
internal static class ExportedFunction
{
    private const string Key = "default";

    public static JsValue Box(Sandbox sandbox, JsValue exported)
    {
        if (!exported.IsCallable()) throw sandbox.TypeError("What the source exports is not a function.");
        var box = sandbox.NewObject(prototype: null);
        box.CreateDataProperty(Key, exported);
        return box;
    }

    public static JsValue In(JsValue box) => box.Get(Key);
}
