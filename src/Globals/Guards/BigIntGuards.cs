using System.Numerics;
using System.Text;
using Jailed.Engines;
using Jailed.Rewriter;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>
/// One operation on BigInts cannot be interrupted, and takes more than linear time. So they have a size at which each takes
/// milliseconds.
/// </summary>
internal static class BigIntGuards
{
    public const int MaxBits = 1 << 17;

    public static JsValue CheckSize(Sandbox sandbox, JsValue value) =>
        value is JsBigInt number && number.Value.GetBitLength() > MaxBits ? throw TooLarge(sandbox) : value;

    /// <summary>The engine calls this before it parses any text as a BigInt.</summary>
    public static void CheckDigits(Sandbox sandbox, string text)
    {
        sandbox.Poll();
        if (text.Length > RewriteRules.MaxBigIntDigits) throw TooLarge(sandbox);
    }

    public static JsValue Construct(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget) =>
        CheckSize(guard.Sandbox, guard.RunOriginal(arguments, newTarget));

    public static JsValue Truncate(Guard guard, JsValue self, JsValue[] arguments) =>
        CheckSize(guard.Sandbox, guard.CallOriginal(self, arguments));

    /// <summary>Jint would convert an object twice, where the standard does so once.</summary>
    public static JsValue Compare(JsValue left, Checkpoint comparison, JsValue right)
    {
        var isEquality = comparison is Checkpoint.Equal or Checkpoint.Unequal;

        // An object is not converted to compare it with another object, null or undefined for equality.
        if (isEquality ? left.IsObject() != right.IsObject() && !left.IsNullish && !right.IsNullish : left.IsObject() || right.IsObject())
        {
            var hint = isEquality ? Types.Empty : Types.Number;
            (left, right) = (TypeConverter.ToPrimitive(left, hint), TypeConverter.ToPrimitive(right, hint));
        }

        return comparison switch
        {
            Checkpoint.Equal => left.IsLooselyEqual(right),
            Checkpoint.Unequal => !left.IsLooselyEqual(right),
            Checkpoint.Less => left.IsLessThan(right) is true,
            Checkpoint.Greater => right.IsLessThan(left) is true,
            Checkpoint.AtMost => right.IsLessThan(left) is false,
            _ => left.IsLessThan(right) is false,
        };
    }

    /// <summary>Jint divides once for each digit. Halving the number first keeps that to short pieces.</summary>
    public static JsValue ToText(Guard guard, JsValue self, JsValue[] arguments)
    {
        var number = (self as JsBigInt ?? self.BoxedBigInt)?.Value;
        if (number is not { } value || value.GetBitLength() <= 1024 || arguments.At(0).IsUndefined())
        {
            return guard.CallOriginal(self, arguments);
        }

        var radix = TypeConverter.ToIntegerOrInfinity(arguments[0]);
        if (radix is < 2 or > 36 or 10) return guard.CallOriginal(self, radix);
        var text = new StringBuilder(value.Sign < 0 ? "-" : "");
        Append(BigInteger.Abs(value), 0);
        return text.ToString();

        void Append(BigInteger part, int width)
        {
            guard.Sandbox.Poll();
            if (part.GetBitLength() <= 1024)
            {
                text.Append(guard.CallOriginal(new JsBigInt(part), radix).ToString().PadLeft(width, '0'));
                return;
            }

            var lowDigits = (int)(part.GetBitLength() / Math.Log2(radix) / 2);
            var (high, low) = BigInteger.DivRem(part, BigInteger.Pow((int)radix, lowDigits));
            Append(high, Math.Max(0, width - lowDigits));
            Append(low, lowDigits);
        }
    }

    private static JavaScriptException TooLarge(Sandbox sandbox) =>
        sandbox.RangeError($"A BigInt may have at most {MaxBits} bits, or {RewriteRules.MaxBigIntDigits} digits.");
}
