using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>Guards for Jint's own <c>Intl</c>, which has a few locales' data and serves where there is no ICU.</summary>
internal static class ApproximateIntl
{
    private static readonly JsString GuardKey = new("guard");

    public static JsValue Construct(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget) =>
        guard.RunOriginal(Cap(guard.Sandbox, arguments), newTarget);

    public static JsValue Capped(Guard guard, JsValue self, JsValue[] arguments)
    {
        if ((self as JsBigInt ?? self.BoxedBigInt) is { } number) Cap(guard.Sandbox, number);
        return guard.CallOriginal(self, Cap(guard.Sandbox, arguments));
    }

    /// <summary>With no date, Jint would read the machine's clock.</summary>
    public static JsValue FormatDate(Guard guard, JsValue self, JsValue[] arguments) =>
        Capped(guard, self, arguments.At(0).IsUndefined() ? [guard.Sandbox.Clock.GetUtcNow().ToUnixTimeMilliseconds()] : arguments);

    /// <summary>Jint would show the machine's zone.</summary>
    public static JsValue DateOptions(Guard guard, JsValue self, JsValue[] arguments)
    {
        var options = guard.CallOriginal(self, arguments).AsObject();
        if (self.IsDateFormatWithNoZone) options.CreateDataProperty("timeZone", guard.Sandbox.Clock.Zone.Name);
        return options;
    }

    public static JsValue ChangeCase(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.CallOriginal(IntlLimits.Text(guard.Sandbox, StringGuards.Receiver(guard, self)), Cap(guard.Sandbox, arguments));

    public static JsValue LocaleCompare(Guard guard, JsValue self, JsValue[] arguments)
    {
        var first = IntlLimits.Text(guard.Sandbox, StringGuards.Receiver(guard, self));
        var second = IntlLimits.Text(guard.Sandbox, arguments.At(0));
        return guard.CallOriginal(first, second, Cap(guard.Sandbox, arguments.At(1)), Cap(guard.Sandbox, arguments.At(2)));
    }

    public static JsValue Compare(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.CallOriginal(self, IntlLimits.Text(guard.Sandbox, arguments.At(0)), IntlLimits.Text(guard.Sandbox, arguments.At(1)));

    public static JsValue Segment(Guard guard, JsValue self, JsValue[] arguments)
    {
        var text = IntlLimits.Text(guard.Sandbox, arguments.At(0));
        IntlLimits.ReserveSegments(guard.Sandbox, text);
        return guard.CallOriginal(self, text);
    }

    public static JsValue FormatList(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.CallOriginal(self, guard.Sandbox.NewArray(IntlLimits.Items(guard, arguments.At(0))));

    /// <summary>The getter of a bound function. If it gives the same function each time, so must its guard.</summary>
    public static GuardBody Binding(Verdict verdict) => (getter, self, _) =>
    {
        var original = (Function)getter.CallOriginal(self);
        if (original.GetOwnProperty(GuardKey).Value is Guard known) return known;
        var guard = new Guard(getter.Sandbox, original, verdict);
        original.DefineOwnProperty(GuardKey, new PropertyDescriptor(guard, PropertyFlag.AllForbidden));
        return guard;
    };

    private static JsValue[] Cap(Sandbox sandbox, JsValue[] arguments) =>
        Array.ConvertAll(arguments[..Math.Min(arguments.Length, 3)], argument => Cap(sandbox, argument));

    private static JsValue Cap(Sandbox sandbox, JsValue value) => value is ObjectInstance source and not ({ LocaleTag: not null } or JsDate)
        ? new Converted(sandbox, source, inner => Cap(sandbox, inner))
        : IntlLimits.Cap(sandbox, value);
}
