using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Lets logs and results know the platform's classes.</summary>
internal static class ClassNatives
{
    public static NativeModule Create(Sandbox sandbox) => new(sandbox) { { "register", given => Register(sandbox, given) } };

    private static JsValue Register(Sandbox sandbox, JsValue[] given)
    {
        var prototype = given.At(0) as ObjectInstance ?? throw sandbox.BadArgument("The prototype must be an object.");
        (sandbox.PlatformClasses ??= new()).Add(prototype, sandbox.TextAt(given, 1));
        return JsValue.Undefined;
    }
}
