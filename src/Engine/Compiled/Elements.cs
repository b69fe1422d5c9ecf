using System.Runtime.CompilerServices;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Jailed.Engines;

/// <summary>Reads and writes with a computed key. Items of arrays, typed arrays and strings are reached directly.</summary>
internal static class Elements
{
    [MethodImpl(NoInlining)]
    public static JsValue Get(JsValue target, Mixed key, Frame frame, int site) =>
        ItemOf(target, IndexOf(key)) ?? GetOther(target, key, frame, site);

    [MethodImpl(NoInlining)]
    public static Mixed GetMixed(JsValue target, Mixed key, Frame frame, int site)
    {
        var index = IndexOf(key);
        if (ItemOf(target, index) is { } item) return Mixed.OfValue(item);
        if (target is JsTypedArray view && TypedElements.TryGet(view, index, out var number)) return Mixed.OfNumber(number);
        return Mixed.OfValue(GetOther(target, key, frame, site));
    }

    [MethodImpl(NoInlining)]
    public static void Set(JsValue target, Mixed key, Mixed value, Frame frame, int site)
    {
        var index = IndexOf(key);
        if (target is JsArray array && index >= 0 && TrySet(array, (uint)index, value, frame)) return;
        if (target is JsTypedArray view && TypedElements.TrySet(view, index, value.Number)) return;
        Properties.SetByJint(target, key.ToValue(), value.ToValue(), frame, site);
    }

    /// <summary>For an operator that reads and then writes, so that an object becomes a key only once.</summary>
    [MethodImpl(NoInlining)]
    public static Mixed SettleKey(JsValue target, Mixed key, Frame frame, int site)
    {
        if (key.Boxed is null || !key.Boxed.IsObject() || !target.IsObject()) return key;
        frame.Reach(site);
        return Mixed.OfValue(TypeConverter.ToPropertyKey(key.Boxed));
    }

    /// <summary>Negative for a key that is no small index.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int IndexOf(Mixed key)
    {
        var index = double.ConvertToIntegerNative<int>(key.Number);
        return index == key.Number ? index : -1;
    }

    [MethodImpl(AggressiveInlining)]
    private static JsValue? ItemOf(JsValue target, int index) =>
        target is JsArray { _dense: { } items } array && (uint)index < (uint)items.Length && HasPlainItems(array) ? items[index] : null;

    [MethodImpl(AggressiveInlining)]
    private static bool HasPlainItems(JsArray array) => (array._objectChangeFlags & ObjectChangeFlags.NonDefaultDataDescriptorUsage) == 0;

    private static JsValue GetOther(JsValue target, Mixed key, Frame frame, int site)
    {
        var index = IndexOf(key);
        if (index >= 0 && target.IsString() && Unsafe.As<JsString>(target)._value is { } text)
        {
            return index < text.Length ? JsString.Create(text[index]) : JsValue.Undefined;
        }

        if (target is JsTypedArray view && TypedElements.TryGet(view, index, out var number)) return Values.OfNumber(number);
        return Properties.GetByJint(target, key.ToValue(), frame, site);
    }

    [MethodImpl(AggressiveInlining)]
    private static bool TrySet(JsArray array, uint index, Mixed value, Frame frame)
    {
        if (array._dense is not { } items || !HasPlainItems(array)) return false;
        if (index < (uint)items.Length && items[index] is not null) return array.TryWriteExistingDense(index, value.ToValue());
        return TryFill(array, index, value.ToValue(), frame);
    }

    private static bool TryFill(JsArray array, uint index, JsValue value, Frame frame)
    {
        frame.Tick();
        if (!array.CanUseFastAccess || !array.Extensible) return false;
        if (index >= array.GetLength()) return array.TryAppendDense(index, value);
        if (index >= (uint)array._dense!.Length || array._sparse is not null) return false;
        Arguments.WriteNoTypeCheck(array._dense!, (int)index, value);
        return true;
    }
}
