using System.Globalization;
using System.Numerics;
using Jailed.Engines;
using Jailed.Locales;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Numbers to format. A BigInt and a string keep all their digits.</summary>
internal static class NumberArguments
{
    public static Numeral Read(Sandbox sandbox, JsValue value) => Primitive(sandbox, value) switch
    {
        JsBigInt integer => Exactly(integer.Value),
        JsString text => Exactly(text.ToString(), TypeConverter.ToNumber(text)),
        var other => new(TypeConverter.ToNumber(other)),
    };

    public static (Numeral Start, Numeral End) ReadRange(Sandbox sandbox, JsValue[] arguments)
    {
        RequireBothEnds(sandbox, arguments);
        var (start, end) = (Read(sandbox, arguments[0]), Read(sandbox, arguments[1]));
        if (double.IsNaN(start.Value) || double.IsNaN(end.Value)) throw sandbox.RangeError("A range cannot have NaN at an end");
        return (start, end);
    }

    public static void RequireBothEnds(Sandbox sandbox, JsValue[] arguments)
    {
        if (arguments.At(0).IsUndefined() || arguments.At(1).IsUndefined()) throw sandbox.TypeError("A range needs a start and an end");
    }

    /// <summary>Converts a value to a double.</summary>
    public static double ReadRounded(Sandbox sandbox, JsValue value) => TypeConverter.ToNumber(Primitive(sandbox, value));

    private static JsValue Primitive(Sandbox sandbox, JsValue value) =>
        IntlLimits.Cap(sandbox, TypeConverter.ToPrimitive(value, Types.Number));

    private static Numeral Exactly(BigInteger integer) => new(integer.Sign, integer.ToString(CultureInfo.InvariantCulture));

    private static Numeral Exactly(string text, double rounded)
    {
        // As the standard says, so that 1e999999999 is not written out.
        if (rounded == 0 || !double.IsFinite(rounded)) return new(rounded);
        var digits = string.Concat(text.Where(character => character is > ' ' and < '\u007F')).ToLowerInvariant();
        var radix = digits switch { ['0', 'x', ..] => 16, ['0', 'o', ..] => 8, ['0', 'b', ..] => 2, _ => 10 };
        if (radix == 10) return new(rounded, digits);
        return Exactly(digits[2..].Aggregate(BigInteger.Zero, (sum, digit) => sum * radix + "0123456789abcdef".IndexOf(digit)));
    }
}
