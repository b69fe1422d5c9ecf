using System.Runtime.CompilerServices;
using Acornima;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Interpreter.Expressions;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Jailed.Engines;

/// <summary>The operators, for operands that are not both numbers. The site says which one.</summary>
internal static class Operators
{
    /// <summary>Comparing or joining strings up to this length takes about as long as a statement.</summary>
    private const int ShortText = 256;

    [MethodImpl(NoInlining)]
    public static JsValue Add(JsValue left, JsValue right, Frame frame, int site)
    {
        if (FlatText(left) is { Length: <= ShortText } start && FlatText(right) is { Length: <= ShortText } end)
        {
            return JsString.Create(start + end);
        }

        frame.Reach(site);
        var (first, second) = (TypeConverter.ToPrimitive(left), TypeConverter.ToPrimitive(right));
        return JintBinaryExpression.ApplyAdditionToPrimitives(frame.Engine._evaluationContext, first, second);
    }

    [MethodImpl(NoInlining)]
    public static Mixed Apply(Mixed left, Mixed right, Frame frame, int index)
    {
        var op = frame.SiteAt(index).Operator;
        if (op == Operator.Addition) return Mixed.OfValue(Add(left.ToValue(), right.ToValue(), frame, index));
        var site = frame.Reach(index);
        if (op == Operator.AdditionAssignment) return Mixed.OfValue(Append(left.ToValue(), right.ToValue(), frame));
        return Mixed.OfValue(OfNumerics(TypeConverter.ToNumeric(left.ToValue()), TypeConverter.ToNumeric(right.ToValue()), frame, site));
    }

    [MethodImpl(NoInlining)]
    public static Mixed ApplyUnary(Mixed operand, Frame frame, int site)
    {
        var op = frame.Reach(site).Operator;
        var value = operand.ToValue();
        if (op == Operator.UnaryPlus) return Mixed.OfNumber(TypeConverter.ToNumber(value));
        if (op == Operator.UnaryNegation) return Mixed.OfValue(JintUnaryExpression.EvaluateMinus(value));
        if (op == Operator.BitwiseNot)
        {
            value = TypeConverter.ToNumeric(value);
            return value is JsBigInt bits ? Mixed.OfValue(JsBigInt.Create(~bits._value)) : Mixed.OfNumber(~TypeConverter.ToInt32(value));
        }

        // With no operator, it gives the result of x++.
        var change = op == Operator.Increment ? 1 : op == Operator.Decrement ? -1 : 0;
        if (value is JsBigInt whole) return Mixed.OfValue(JsBigInt.Create(whole._value + change));
        return Mixed.OfNumber(change == 0 ? TypeConverter.ToNumber(value) : TypeConverter.ToNumber(value) + change);
    }

    [MethodImpl(NoInlining)]
    public static bool Compare(Mixed leftOperand, Mixed rightOperand, Frame frame, int site)
    {
        var (left, right) = (leftOperand.ToValue(), rightOperand.ToValue());
        return frame.Reach(site).Operator switch
        {
            Operator.LessThan => IsLess(left, right, leftFirst: true) is true,
            Operator.GreaterThan => IsLess(right, left, leftFirst: false) is true,
            Operator.LessThanOrEqual => IsLess(right, left, leftFirst: false) is false,
            Operator.GreaterThanOrEqual => IsLess(left, right, leftFirst: true) is false,
            Operator.Equality => IsLooselyEqual(left, right),
            _ => !IsLooselyEqual(left, right),
        };
    }

    [MethodImpl(NoInlining)]
    public static bool IsSame(JsValue left, JsValue right, Frame frame, int site)
    {
        if ((left._type & right._type & InternalTypes.String) != 0)
        {
            if (ReferenceEquals(left, right)) return true;
            var (first, second) = (Unsafe.As<JsString>(left)._value, Unsafe.As<JsString>(right)._value);
            if (first is { Length: <= ShortText } && second is not null) return first == second;
            frame.Reach(site);
        }
        else if (left is JsNumber number)
        {
            return number._value == Mixed.NumberOf(right);
        }
        else if (left is JsBigInt)
        {
            frame.Reach(site);
        }

        return left.Equals(right);
    }

    [MethodImpl(NoInlining)]
    public static bool IsSameMixed(Mixed left, Mixed right, Frame frame, int site) =>
        left.Number == right.Number || (left.Boxed is not null && right.Boxed is not null && IsSame(left.Boxed, right.Boxed, frame, site));

    [MethodImpl(NoInlining)]
    public static bool IsInstance(JsValue value, JsValue type, Frame frame, int site)
    {
        frame.Reach(site);
        return value.InstanceofOperator(type);
    }

    [MethodImpl(NoInlining)]
    public static bool IsIn(JsValue key, JsValue target, Frame frame, int index)
    {
        var site = frame.Reach(index);
        if (target is ObjectInstance owner) return owner.HasProperty(key);
        ErrorWording.OnOperand(frame.Engine, site.Node);
        Throw.TypeError(frame.Realm, $"Cannot use 'in' operator to search for '{Throw.SafeToDisplayString(key)}' in {target}");
        return false;
    }

    /// <summary>Null for a lazy string, and for what is no string.</summary>
    [MethodImpl(AggressiveInlining)]
    private static string? FlatText(JsValue value) => value._type == InternalTypes.String ? Unsafe.As<JsString>(value)._value : null;

    private static JsValue Append(JsValue left, JsValue right, Frame frame)
    {
        (left, right) = (TypeConverter.ToPrimitive(left), TypeConverter.ToPrimitive(right));
        return left.IsString() || right.IsString()
            ? TypeConverter.ToJsString(left).Append(frame.Realm, TypeConverter.ToString(right))
            : JintBinaryExpression.ApplyAdditionToPrimitives(frame.Engine._evaluationContext, left, right);
    }

    private static JsValue OfNumerics(JsValue left, JsValue right, Frame frame, Site site)
    {
        var context = frame.Engine._evaluationContext;
        if (site.Operator is Operator.Subtraction or Operator.Multiplication)
        {
            JintBinaryExpression.AssertValidBigIntArithmeticOperands(left, right);
        }

        return (site.Operator, left, right) switch
        {
            (Operator.Subtraction, JsBigInt a, JsBigInt b) => JsBigInt.Create(a._value - b._value),
            (Operator.Subtraction, _, _) => JsNumber.Create(left.AsNumber() - right.AsNumber()),
            (Operator.Multiplication, JsBigInt a, JsBigInt b) => JsBigInt.Create(a._value * b._value),
            (Operator.Multiplication, _, _) => JsNumber.Create(left.AsNumber() * right.AsNumber()),
            (Operator.Division, _, _) => JintExpression.Divide(context, left, right),
            (Operator.Remainder, _, _) => JintExpression.Remainder(context, left, right),
            (Operator.Exponentiation, _, _) => JintBinaryExpression.Exponentiate(context, left, right),
            _ => JintBinaryExpression.EvaluateBitwiseOperation(frame.Engine, site.Operator, left, right, site.Node),
        };
    }

    /// <summary>Null if either is NaN.</summary>
    private static bool? IsLess(JsValue left, JsValue right, bool leftFirst) =>
        (JintExpression.Compare(left, right, leftFirst) as JsBoolean)?._value;

    private static bool IsLooselyEqual(JsValue left, JsValue right) =>
        left.Type == right.Type ? left.Equals(right) : left.IsLooselyEqual(right);
}
