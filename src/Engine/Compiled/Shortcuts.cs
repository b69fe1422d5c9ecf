using System.Runtime.CompilerServices;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using ArrayMember = Jint.Native.Array.ArrayPrototype.__ArrayPrototypeFunction;
using MathMember = Jint.Native.Math.MathInstance.__MathInstanceFunction;
using StringMember = Jint.Native.String.StringPrototype.__StringPrototypeFunction;

namespace Jailed.Engines;

/// <summary>
/// The few built-ins that compiled code carries out itself, with no object for a number. A name only chooses these helpers. What
/// runs depends on the function that the site has called before, whose shortcut is the cache's slot.
/// </summary>
internal static class Shortcuts
{
    private enum Shortcut : short
    {
        None,
        Abs,
        Ceil,
        Floor,
        Sqrt,
        Truncate,
        CharCodeAt,
        Imul,
        Max,
        Min,
        Push,
    }

    public static bool MayServe(string? name, int argumentCount) =>
        (name, argumentCount) is ("abs" or "ceil" or "floor" or "sqrt" or "trunc" or "charCodeAt", 1) or ("imul" or "max" or "min", 2);

    public static short Of(Function builtIn) => (short)(((builtIn as FunctionWrapper)?.Original ?? builtIn) switch
    {
        MathMember { _slot: MathMember.Slot.Abs } => Shortcut.Abs,
        MathMember { _slot: MathMember.Slot.Ceil } => Shortcut.Ceil,
        MathMember { _slot: MathMember.Slot.Floor } => Shortcut.Floor,
        MathMember { _slot: MathMember.Slot.Sqrt } => Shortcut.Sqrt,
        MathMember { _slot: MathMember.Slot.Truncate } => Shortcut.Truncate,
        MathMember { _slot: MathMember.Slot.Imul } => Shortcut.Imul,
        MathMember { _slot: MathMember.Slot.Max } => Shortcut.Max,
        MathMember { _slot: MathMember.Slot.Min } => Shortcut.Min,
        StringMember { _slot: StringMember.Slot.CharCodeAt } => Shortcut.CharCodeAt,
        ArrayMember { _slot: ArrayMember.Slot.Push } => Shortcut.Push,
        _ => Shortcut.None,
    });

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Mixed With1(JsValue callee, JsValue self, Mixed argument, Frame frame, int site)
    {
        var number = argument.Number;
        var result = Known(callee, frame, site) switch
        {
            Shortcut.Abs => Math.Abs(number),
            Shortcut.Ceil => Math.Ceiling(number),
            Shortcut.Floor => Math.Floor(number),
            Shortcut.Sqrt => Math.Sqrt(number),
            Shortcut.Truncate => Math.Truncate(number),
            Shortcut.CharCodeAt => CodeAt(self, number),
            _ => double.NaN,
        };
        return double.IsNaN(result) ? Mixed.OfValue(Calls.With1(callee, self, argument.ToValue(), frame, site)) : Mixed.OfNumber(result);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Mixed With2(JsValue callee, JsValue self, Mixed first, Mixed second, Frame frame, int site)
    {
        var (left, right) = (first.Number, second.Number);
        return (double.IsNaN(left) || double.IsNaN(right) ? Shortcut.None : Known(callee, frame, site)) switch
        {
            Shortcut.Imul => Mixed.OfNumber(Values.ToInt(left) * Values.ToInt(right)),
            Shortcut.Max => Mixed.OfNumber(Math.Max(left, right)),
            Shortcut.Min => Mixed.OfNumber(Math.Min(left, right)),
            _ => Mixed.OfValue(Calls.With2(callee, self, first.ToValue(), second.ToValue(), frame, site)),
        };
    }

    /// <summary>The new length, or null if the built-in must do it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static JsValue? TryPush(short shortcut, JsValue self, ReadOnlySpan<JsValue> items) =>
        shortcut == (short)Shortcut.Push && items.Length == 1 && self is JsArray { CanUseFastAccess: true } array
        && array.TryAppendDense(array.GetLength(), items[0])
            ? array.GetJsNumberLength()
            : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Shortcut Known(JsValue callee, Frame frame, int site)
    {
        ref var cache = ref frame.Closure.Caches[site];
        return ReferenceEquals(callee, cache.Holder) ? (Shortcut)cache.Slot : Shortcut.None;
    }

    private static double CodeAt(JsValue self, double position) =>
        self.IsString() && Unsafe.As<JsString>(self)._value is { } text && position >= 0 && position < text.Length
            ? text[double.ConvertToIntegerNative<int>(position)]
            : double.NaN;
}
