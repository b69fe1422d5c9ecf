using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Globals;

/// <summary>Guards for <c>Intl</c> and the locale methods. Neither Jint nor ICU polls there, so their inputs have a size.</summary>
internal static class IntlGuards
{
    private const int MaxOptionLength = 1024;
    private const int MaxTextLength = 1 << 16;

    public static JsValue Construct(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget)
    {
        var capped = Cap(guard.Sandbox, arguments);
        return FirstUse.Run(guard.Sandbox, guard.Original, () => guard.RunOriginal(capped, newTarget));
    }

    public static JsValue Capped(Guard guard, JsValue self, JsValue[] arguments)
    {
        if ((self as JsBigInt ?? self.BoxedBigInt) is { } number) Cap(guard.Sandbox, number);
        return Call(guard, self, Cap(guard.Sandbox, arguments));
    }

    public static JsValue ChangingCase(Guard guard, JsValue self, JsValue[] arguments) =>
        arguments.At(0).IsUndefined() && guard.Sandbox.Settings.Culture.Name.Length == 0 && self is JsString { Length: < 512 }
            ? guard.CallOriginal(self, arguments)
            : Call(guard, Text(guard.Sandbox, StringGuards.Receiver(guard, self)), Cap(guard.Sandbox, arguments));

    public static JsValue LocaleCompare(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (first, second) = (Text(guard.Sandbox, StringGuards.Receiver(guard, self)), Text(guard.Sandbox, arguments.At(0)));
        return Call(guard, first, [second, Cap(guard.Sandbox, arguments.At(1)), Cap(guard.Sandbox, arguments.At(2))]);
    }

    public static JsValue Segment(Guard guard, JsValue self, JsValue[] arguments)
    {
        var text = Text(guard.Sandbox, arguments.At(0));
        guard.Sandbox.Reserve(128.0 * text.Length);
        return Call(guard, self, [text]);
    }

    public static JsValue FormatList(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (arguments.At(0).IsUndefined()) return Call(guard, self, arguments);
        var (items, length) = (new JsArray(guard.Engine), 0L);
        IteratorGuards.ForEach(guard.Sandbox, Iteration.Of(guard.Realm, arguments[0]), item =>
        {
            length += 16 + (item as JsString ?? throw guard.Sandbox.TypeError("A list to format may hold only strings")).Length;
            items.Push(length <= MaxTextLength ? item : throw TooLong(guard.Sandbox, MaxTextLength));
        });
        return Call(guard, self, [items]);
    }

    public static JsValue BoundFormat(Guard guard, JsValue self, JsValue[] arguments) => Bound(guard, self, Capped);

    public static JsValue BoundCompare(Guard guard, JsValue self, JsValue[] arguments) =>
        Bound(guard, self, static (compare, receiver, pair) =>
            Call(compare, receiver, [Text(compare.Sandbox, pair.At(0)), Text(compare.Sandbox, pair.At(1))]));

    /// <summary>The getter gives the same function each time, and so must its guard.</summary>
    private static Guard Bound(Guard getter, JsValue self, GuardBody body)
    {
        var original = (Function)getter.CallOriginal(self);
        if (original.GetOwnProperty(GuardKey).Value is Guard known) return known;
        var guard = new Guard(getter.Sandbox, original, Verdict.Guarded(body));
        original.DefineOwnProperty(GuardKey, new PropertyDescriptor(guard, PropertyFlag.AllForbidden));
        return guard;
    }

    private static JsString GuardKey { get; } = new("guard");

    private static JsValue Call(Guard guard, JsValue self, JsValue[] arguments) =>
        FirstUse.Run(guard.Sandbox, guard.Original, () => guard.CallOriginal(self, arguments));

    private static JsValue[] Cap(Sandbox sandbox, JsValue[] arguments) =>
        Array.ConvertAll(arguments[..Math.Min(arguments.Length, 3)], argument => Cap(sandbox, argument));

    private static JsValue Cap(Sandbox sandbox, JsValue value) => value switch
    {
        JsString { Length: > MaxOptionLength } => throw TooLong(sandbox, MaxOptionLength),
        JsBigInt number when number.Value.GetBitLength() > 3 * MaxOptionLength => throw TooLong(sandbox, MaxOptionLength),
        ObjectInstance source and not ({ IsLocale: true } or JsDate) => new Converted(sandbox, source, inner => Cap(sandbox, inner)),
        _ => value,
    };

    private static JsString Text(Sandbox sandbox, JsValue value)
    {
        var text = value.ToScriptString();
        if (text.Length > MaxTextLength) throw TooLong(sandbox, MaxTextLength);
        StringGuards.CheckMarks(sandbox, text.ToString());
        return text;
    }

    private static JavaScriptException TooLong(Sandbox sandbox, int limit) =>
        sandbox.RangeError($"This locale-aware function takes at most {limit} characters.");
}
