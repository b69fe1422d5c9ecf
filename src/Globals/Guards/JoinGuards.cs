using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Our versions of the built-ins that join many values into one string, which can be far larger than all of them.</summary>
internal static class JoinGuards
{
    public static JsValue Join(Guard guard, JsValue self, JsValue[] arguments)
    {
        var source = ArrayLike.ToRead(guard.Realm, self);
        var length = source.ReadLength();
        return Join(guard.Sandbox, source, length, Separator(arguments), TypeConverter.ToString);
    }

    public static JsValue ToLocaleString(Guard guard, JsValue self, JsValue[] arguments)
    {
        var source = ArrayLike.ToRead(guard.Realm, self);
        return Join(guard.Sandbox, source, source.ReadLength(), ",", Localized(guard, arguments));
    }

    public static JsValue TypedJoin(Guard guard, JsValue self, JsValue[] arguments)
    {
        var source = ArrayLike.OfTypedArray(guard.Realm, self, out var length);
        return Join(guard.Sandbox, source, length, Separator(arguments), TypeConverter.ToString);
    }

    public static JsValue TypedToLocaleString(Guard guard, JsValue self, JsValue[] arguments)
    {
        var source = ArrayLike.OfTypedArray(guard.Realm, self, out var length);
        return Join(guard.Sandbox, source, length, ",", Localized(guard, arguments));
    }

    public static JsValue Concat(Guard guard, JsValue self, JsValue[] arguments)
    {
        using var text = new TextBuilder(guard.Sandbox);
        text.Append(StringGuards.Receiver(guard, self));
        foreach (var argument in arguments)
        {
            guard.Sandbox.Poll();
            text.Append(TypeConverter.ToString(argument));
        }

        return text.Finish();
    }

    public static JsValue Raw(Guard guard, JsValue self, JsValue[] arguments)
    {
        var literals = TypeConverter.ToObject(guard.Realm, TypeConverter.ToObject(guard.Realm, arguments.At(0)).Get("raw"));
        var count = TypeConverter.ToLength(literals.Get(PropertyKeys.Length));
        using var text = new TextBuilder(guard.Sandbox);
        for (ulong index = 0; index < count; index++)
        {
            guard.Sandbox.Poll();
            if (index > 0 && index < (ulong)arguments.Length) text.Append(TypeConverter.ToString(arguments[index]));
            text.Append(TypeConverter.ToString(literals.Get(index)));
        }

        return text.Finish();
    }

    public static string Separator(JsValue[] arguments) => arguments.At(0).IsUndefined() ? "," : TypeConverter.ToString(arguments[0]);

    private static Func<JsValue, string> Localized(Guard guard, JsValue[] arguments)
    {
        JsValue[] localesAndOptions = [arguments.At(0), arguments.At(1)];
        return value => TypeConverter.ToString(guard.Engine.CallMethod(value, "toLocaleString", localesAndOptions));
    }

    private static JsString Join(Sandbox sandbox, ArrayLike source, ulong length, string separator, Func<JsValue, string> toText)
    {
        if (length == 0 || !sandbox.Guarding.Joining.Add(source.Target)) return JsString.Empty;
        try
        {
            using var text = new TextBuilder(sandbox);
            for (ulong index = 0; index < length; index++)
            {
                sandbox.Poll();
                if (index > 0) text.Append(separator);
                if (source.Get(index) is var value && !value.IsNullish) text.Append(toText(value));
            }

            return text.Finish();
        }
        finally
        {
            sandbox.Guarding.Joining.Remove(source.Target);
        }
    }
}
