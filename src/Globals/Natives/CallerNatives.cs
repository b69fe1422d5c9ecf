using Jailed.Engines;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>Lets an error say which package or module asked for what is not supported.</summary>
internal static class CallerNatives
{
    public static NativeModule Create(Sandbox sandbox) =>
        new(sandbox) { { "module", _ => StackTraces.RunningModule(sandbox.Engine) ?? JsValue.Undefined } };
}
