using Jailed.Engines;
using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>One locale-aware built-in, for the whole process. It runs on ICU, or else on Jint's approximation.</summary>
internal sealed class IntlMember : ISharedBetweenCalls
{
    private volatile bool _wasUsed;

    private IntlMember()
    {
    }

    public static Verdict Method(GuardBody exact, GuardBody? approximate = null)
    {
        var member = new IntlMember();
        approximate ??= ApproximateIntl.Capped;
        return Verdict.Guarded((guard, self, arguments) =>
            member.Run(guard.Sandbox, () => (HasIcu(guard.Sandbox) ? exact : approximate)(guard, self, arguments)));
    }

    public static ConstructorBody Constructor(ConstructorBody exact)
    {
        var member = new IntlMember();
        return (guard, arguments, newTarget) =>
            member.Run(guard.Sandbox, () => (HasIcu(guard.Sandbox) ? exact : ApproximateIntl.Construct)(guard, arguments, newTarget));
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
            return owner.Bound = new ClrFunction(getter.Engine, "", (_, passed) => method.Call(owner, passed), length, PropertyFlag.Configurable);
        }
    }

    private static bool HasIcu(Sandbox sandbox)
    {
        if (!Icu.IsAvailable) sandbox.NoteApproximateLocales();
        return Icu.IsAvailable;
    }

    private static JavaScriptException Refusal(Sandbox sandbox, IcuException error) => sandbox.RangeError(
        $"This machine's ICU, which has the locales' data, does not support this value or these options ({error.Name}).");

    /// <summary>The first use loads code and tables, which can take longer than a whole SyncTimeout. That is not the script's time.</summary>
    private JsValue Run(Sandbox sandbox, Func<JsValue> use)
    {
        IcuException failure;
        try
        {
            return _wasUsed ? use() : sandbox.Budget.Excusing(TimeSpan.FromSeconds(1), use);
        }
        catch (IcuException e)
        {
            failure = e;
        }
        finally
        {
            if (!_wasUsed) _wasUsed = true;
        }

        throw Refusal(sandbox, failure);
    }
}
