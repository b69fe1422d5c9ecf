using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>Makes the locale-aware built-ins. Each runs on ICU, or else on Jint's approximation.</summary>
internal static class IntlMember
{
    public static Verdict Method(GuardBody exact, GuardBody? approximate = null)
    {
        var first = new FirstUse();
        approximate ??= ApproximateIntl.Capped;
        return Verdict.Guarded((guard, self, arguments) =>
            Run(first, guard.Sandbox, () => (HasIcu(guard.Sandbox) ? exact : approximate)(guard, self, arguments)));
    }

    public static ConstructorBody Constructor(ConstructorBody exact)
    {
        var first = new FirstUse();
        return (guard, arguments, newTarget) =>
            Run(first, guard.Sandbox, () => (HasIcu(guard.Sandbox) ? exact : ApproximateIntl.Construct)(guard, arguments, newTarget));
    }

    /// <summary>A getter that gives a method bound to its object, and always the same one.</summary>
    public static Verdict BoundMethod<T>(int length, GuardBody exact, GuardBody? approximate = null)
    {
        var verdict = Method(exact, approximate);
        return Method(Bind, ApproximateIntl.Binding(verdict));

        JsValue Bind(Guard getter, JsValue self, JsValue[] arguments)
        {
            var owner = IntlObject.Require<T>(getter, self);
            if (owner.Bound is not null) return owner.Bound;
            var method = new Guard(getter.Sandbox, getter.Original, verdict);
            JsValue Call(JsValue _, JsValue[] passed) => method.Call(owner, passed);
            return owner.Bound = new ClrFunction(getter.Engine, "", Call, length, PropertyFlag.Configurable);
        }
    }

    private static bool HasIcu(Sandbox sandbox)
    {
        if (!Icu.IsAvailable) sandbox.NoteApproximateLocales();
        return Icu.IsAvailable;
    }

    private static JavaScriptException Refusal(Sandbox sandbox, IcuException error) => sandbox.RangeError(
        $"This machine's ICU, which has the locales' data, does not support this value or these options ({error.Name}).");

    private static JsValue Run(FirstUse first, Sandbox sandbox, Func<JsValue> use)
    {
        IcuException failure;
        try
        {
            return first.Run(sandbox, use);
        }
        catch (IcuException e)
        {
            failure = e;
        }

        throw Refusal(sandbox, failure);
    }
}
