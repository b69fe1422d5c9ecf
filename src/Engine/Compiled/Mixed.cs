using System.Runtime.CompilerServices;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>
/// Any value, in a form in which a number needs no object. Whatever is not a number has NaN as its <see cref="Number"/>, so
/// compiled code computes first, and asks Jint only when it meets a NaN.
/// </summary>
internal readonly struct Mixed(double number, JsValue? boxed)
{
    public readonly double Number = number;

    /// <summary>Null for a number that was never an object.</summary>
    public readonly JsValue? Boxed = boxed;

    public static Mixed Of(double number, JsValue? boxed) => new(number, boxed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mixed OfNumber(double number) => new(number, null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mixed OfValue(JsValue value) => new(NumberOf(value), value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double NumberOf(JsValue value) =>
        (value._type & (InternalTypes.Number | InternalTypes.Integer)) != 0 ? Unsafe.As<JsNumber>(value)._value : double.NaN;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static JsValue Box(Mixed value) => value.ToValue();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public JsValue ToValue() => Boxed ?? Values.OfNumber(Number);
}
