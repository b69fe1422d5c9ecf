using System.Globalization;
using Jailed.Capabilities;
using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Native.Object;

namespace Jailed.Globals;

/// <summary>Checks the options of Node's functions. Each error can be caught, and names the option.</summary>
internal static class NodeOptions
{
    private const int MaxOctalDigits = 11;

    /// <summary>Whether a value asks for more than leaving the option out does.</summary>
    public static bool IsGiven(this JsValue value) => !value.IsNullish && value != JsBoolean.False;

    /// <summary>A number as an argument of a request.</summary>
    public static string Word(this int number) => number.ToString(CultureInfo.InvariantCulture);

    public static Exception BadValue(this Sandbox sandbox, string message) =>
        sandbox.CodedError(sandbox.Intrinsics.TypeError, "ERR_INVALID_ARG_VALUE", message);

    public static Exception OutOfRange(this Sandbox sandbox, string message) =>
        sandbox.CodedError(sandbox.Intrinsics.RangeErrorConstructor, "ERR_OUT_OF_RANGE", message);

    public static JsValue OptionsObject(this Sandbox sandbox, JsValue options) =>
        options.IsNullish || options is ObjectInstance ? options : throw sandbox.BadArgument("The options must be an object.");

    public static JsValue OptionsOrEncoding(this Sandbox sandbox, JsValue options) =>
        options.IsString() ? options : sandbox.OptionsObject(options);

    public static void RefuseOptions(this Sandbox sandbox, JsValue options, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (options.Option(name).IsGiven()) throw sandbox.BadValue($"The option '{name}' is not supported.");
        }
    }

    public static bool Switch(this Sandbox sandbox, JsValue options, string name)
    {
        var value = options.Option(name);
        if (value.IsNullish) return false;
        return value.IsBoolean() ? value.AsBoolean() : throw sandbox.BadArgument($"The option '{name}' must be true or false.");
    }

    /// <summary>Null if the value is missing.</summary>
    public static long? WholeNumber(this Sandbox sandbox, JsValue value, string name, long max)
    {
        if (value.IsNullish) return null;
        var number = value.IsNumber() ? value.AsNumber() : throw sandbox.BadArgument($"The option '{name}' must be a number.");
        return double.IsInteger(number) && number >= 0 && number <= max
            ? (long)number
            : throw sandbox.OutOfRange($"The option '{name}' must be a whole number from 0 to {max}.");
    }

    /// <summary>A count or a time. One beyond 32 bits is cut to that, which no call lives to see.</summary>
    public static int? Amount(this Sandbox sandbox, JsValue options, string name)
    {
        const long MaxSafeInteger = (1L << 53) - 1;
        return sandbox.WholeNumber(options.Option(name), name, MaxSafeInteger) is { } amount ? int.CreateSaturating(amount) : null;
    }

    /// <summary>A number or an octal string. Bits that tell the type of a file are dropped, as the system drops them.</summary>
    public static int Mode(this Sandbox sandbox, JsValue value, int fallback)
    {
        var mode = sandbox.WholeNumber(value.IsString() ? FromOctal(sandbox, value.ToString()) : value, "mode", uint.MaxValue) ?? fallback;
        return (mode & FileModes.Special) == 0
            ? (int)(mode & FileModes.Everything)
            : throw sandbox.BadValue("The option 'mode' must not have the set-user-ID, set-group-ID or sticky bit.");
    }

    private static JsValue FromOctal(Sandbox sandbox, string text) =>
        text.Length is > 0 and <= MaxOctalDigits && !text.AsSpan().ContainsAnyExceptInRange('0', '7')
            ? Convert.ToInt64(text, 8)
            : throw sandbox.BadValue("The option 'mode' must be a number or an octal string.");
}
