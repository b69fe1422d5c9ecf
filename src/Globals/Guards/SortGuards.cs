using Jailed.Engines;
using Jint;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Interop;

namespace Jailed.Globals;

/// <summary>
/// Jint polls while sorting only if there is a comparator, so a sort that can take long gets one that gives the default order.
/// </summary>
internal static class SortGuards
{
    private const int QuickLength = 4096;

    public static JsValue Sort(Guard guard, JsValue self, JsValue[] arguments)
    {
        guard.Sandbox.Reserve(Growth.BytesToList(self) is var bytes && self is JsArray array && !ArrayGuards.IsDense(array) ? 0 : bytes);
        return ArrayGuards.Rearranging(guard, self, WithComparator(guard, self, arguments));
    }

    public static JsValue ToSorted(Guard guard, JsValue self, JsValue[] arguments) =>
        ArrayGuards.Copying(guard, self, WithComparator(guard, self, arguments));

    public static JsValue SortTyped(Guard guard, JsValue self, JsValue[] arguments)
    {
        // Jint boxes every element, and keeps a list and a table of indexes beside them.
        if (self is JsTypedArray view) guard.Sandbox.Reserve(Growth.BytesToList(view) + 24.0 * view.Length);
        if (self is not JsTypedArray { Length: > QuickLength } || !arguments.At(0).IsUndefined())
        {
            return CallGuards.CallingBack(guard, self, arguments);
        }

        return guard.CallOriginal(self, Comparator(guard, CompareNumbers));
    }

    private static JsValue[] WithComparator(Guard guard, JsValue self, JsValue[] arguments) =>
        !arguments.At(0).IsUndefined() || IsQuick(self)
            ? arguments
            : [Comparator(guard, (a, b) => string.CompareOrdinal(TypeConverter.ToString(a), TypeConverter.ToString(b)))];

    private static bool IsQuick(JsValue self) =>
        self is JsArray { Length: <= QuickLength, Slots: { Length: <= 4 * QuickLength } items } array
        && ArrayGuards.IsDense(array)
        && Array.TrueForAll(items, item => item is null or JsNumber or JsBoolean or JsString { Length: <= 256 });

    private static ClrFunction Comparator(Guard guard, Comparison<JsValue> compare) => new(guard.Engine, "", (_, pair) =>
    {
        guard.Sandbox.Poll();
        return JsNumber.Create(Math.Sign(compare(pair[0], pair[1])));
    });

    /// <summary>NaN sorts last, and -0 before 0.</summary>
    private static int CompareNumbers(JsValue a, JsValue b)
    {
        if (a is JsBigInt big) return big.Value.CompareTo(((JsBigInt)b).Value);
        var (x, y) = (a.AsNumber(), b.AsNumber());
        if (double.IsNaN(x) || double.IsNaN(y)) return double.IsNaN(x).CompareTo(double.IsNaN(y));
        return x == y ? double.IsNegative(y).CompareTo(double.IsNegative(x)) : x.CompareTo(y);
    }
}
