using System.Runtime.CompilerServices;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Interpreter.Expressions;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Jailed.Engines;

/// <summary>Conversions and tests for compiled code. None runs script code or throws.</summary>
internal static class Values
{
    private const double LeastLong = long.MinValue;

    public static JsValue Undefined() => JsValue.Undefined;

    public static JsValue Null() => JsValue.Null;

    [MethodImpl(NoInlining)]
    public static JsValue OfBool(bool value) => value ? JsBoolean.True : JsBoolean.False;

    [MethodImpl(NoInlining)]
    public static JsValue OfInt(int value) => JsNumber.Create(value);

    [MethodImpl(NoInlining)]
    public static JsValue OfNumber(double value)
    {
        var whole = double.ConvertToIntegerNative<int>(value);
        if (BitConverter.DoubleToInt64Bits(whole) == BitConverter.DoubleToInt64Bits(value)) return JsNumber.Create(whole);
        return JsNumber.Create(value);
    }

    [MethodImpl(NoInlining)]
    public static bool IsTruthy(JsValue value)
    {
        if (value._type == InternalTypes.Boolean) return Unsafe.As<JsBoolean>(value)._value;
        return (value._type & InternalTypes.Object) != 0 || (value._type > InternalTypes.Null && value.ToBoolean());
    }

    [MethodImpl(NoInlining)]
    public static bool IsTruthyMixed(Mixed value) => value.Boxed is null ? IsTruthyNumber(value.Number) : IsTruthy(value.Boxed);

    [MethodImpl(AggressiveInlining)]
    public static bool IsTruthyNumber(double value) => Math.Abs(value) > 0;

    [MethodImpl(AggressiveInlining)]
    public static bool IsUndefined(JsValue value) => value._type == InternalTypes.Undefined;

    [MethodImpl(AggressiveInlining)]
    public static bool IsNull(JsValue value) => value._type == InternalTypes.Null;

    [MethodImpl(AggressiveInlining)]
    public static bool IsNullish(JsValue value) => value._type <= InternalTypes.Null;

    [MethodImpl(NoInlining)]
    public static JsValue TypeOf(JsValue value) => JintUnaryExpression.JintTypeOfExpression.GetTypeOfString(value);

    /// <summary>The very object that <see cref="TypeOf"/> gives for a name, so that no characters need comparing.</summary>
    public static JsValue TypeNamed(string name) => name switch
    {
        "undefined" => JsString.UndefinedString,
        "object" => JsString.ObjectString,
        "boolean" => JsString.BooleanString,
        "number" => JsString.NumberString,
        "bigint" => JsString.BigIntString,
        "string" => JsString.StringString,
        "symbol" => JsString.SymbolString,
        "function" => JsString.FunctionString,
        _ => JsString.Create(name),
    };

    [MethodImpl(AggressiveInlining)]
    public static int ToInt(double value) =>
        Math.Abs(value) < -LeastLong ? (int)double.ConvertToIntegerNative<long>(value) : ToIntSlowly(value);

    /// <summary>The processor's own remainder of doubles is several times slower.</summary>
    [MethodImpl(NoInlining)]
    public static double Remainder(double left, double right)
    {
        var (dividend, divisor) = (double.ConvertToIntegerNative<long>(left), double.ConvertToIntegerNative<long>(right));
        var isWhole = dividend == left && divisor == right && left is > 0 and < -LeastLong && right is > 0 and < -LeastLong;
        if (!isWhole) return left % right;
        return (dividend | divisor) <= uint.MaxValue ? (uint)dividend % (uint)divisor : dividend % divisor;
    }

    [MethodImpl(NoInlining)]
    private static int ToIntSlowly(double value) => TypeConverter.ToInt32(value);
}
