using Jint.Native;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>Makes the functions that we add to the language.</summary>
internal static class GuardedFunctions
{
    /// <summary>
    /// Guarded like a built-in, since reading an argument can lead back into it with no script code in between.
    /// With no <paramref name="length"/>, its length is fixed at zero.
    /// </summary>
    public static Guard Function(this Sandbox sandbox, string name, Func<JsValue, JsValue[], JsValue> body, int? length = null)
    {
        var lengthFlags = length is null ? PropertyFlag.AllForbidden : PropertyFlag.Configurable;
        return new(sandbox, new ClrFunction(sandbox.Engine, name, body, length ?? 0, lengthFlags), Verdict.Bounded);
    }
}
