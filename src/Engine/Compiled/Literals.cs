using System.Runtime.CompilerServices;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Jailed.Engines;

/// <summary>Builds objects, arrays and lists of arguments. A step that gives its first argument back is one of a chain.</summary>
internal static class Literals
{
    /// <summary>Jint's shapes keep no order among keys that could be indexes.</summary>
    public static bool FitsShape(string key) => !Shape.IsIntegerIndexLikeKey(key);

    [MethodImpl(NoInlining)]
    public static JsValue NewShaped(Frame frame, int site)
    {
        var made = new JsObject(frame.Engine);
        made.InitShape(frame.Closure.Caches[site].Shape ??= ShapeOf(made, frame.SiteAt(site).Layout!));
        return made;
    }

    [MethodImpl(NoInlining)]
    public static JsValue SetSlot(JsValue made, JsValue value, int slot)
    {
        Unsafe.As<JsObject>(made).SetSlot(slot, value);
        return made;
    }

    public static JsValue NewObject(Frame frame) => new JsObject(frame.Engine);

    /// <summary>It takes a shape from the properties that it is given.</summary>
    public static JsValue NewGrowingObject(Frame frame) => frame.Realm.Intrinsics.Object.ConstructShapeBuilding();

    public static JsValue ToKey(JsValue value, Frame frame, int site)
    {
        frame.Reach(site);
        return TypeConverter.ToPropertyKey(value);
    }

    public static JsValue Define(JsValue made, JsValue key, JsValue value, bool namesIt, Frame frame, int site)
    {
        frame.Reach(site);
        if (namesIt) ((Function)value).SetFunctionName(key);
        ((ObjectInstance)made).CreateDataPropertyOrThrow(key, value);
        return made;
    }

    public static JsValue SpreadProperties(JsValue made, JsValue source, Frame frame, int site)
    {
        frame.Reach(site);
        if (!Values.IsNullish(source)) TypeConverter.ToObject(frame.Realm, source).CopyDataProperties((ObjectInstance)made, null);
        return made;
    }

    /// <summary>Only the native stack holds a list while its items are evaluated, so a census must hear of it.</summary>
    [MethodImpl(NoInlining)]
    public static JsValue[] NewItems(int count)
    {
        var items = count == 0 ? [] : new JsValue[count];
        Hooks.Allocating?.Invoke(items);
        return items;
    }

    [MethodImpl(NoInlining)]
    public static JsValue[] SetItem(JsValue[] items, JsValue item, int index)
    {
        Arguments.WriteNoTypeCheck(items, index, item);
        return items;
    }

    [MethodImpl(NoInlining)]
    public static JsValue NewArray(JsValue[] items, Frame frame) => new JsArray(frame.Engine, items);

    public static List<JsValue?> NewList()
    {
        var list = new List<JsValue?>();
        Hooks.Allocating?.Invoke(list);
        return list;
    }

    /// <summary>Null is a hole.</summary>
    public static List<JsValue?> Add(List<JsValue?> list, JsValue? item)
    {
        list.Add(item);
        return list;
    }

    public static List<JsValue?> SpreadItems(List<JsValue?> list, JsValue source, Frame frame, int index)
    {
        var site = frame.Reach(index);
        if (!source.TryGetIterator(frame.Realm, out var iterator)) Throws.WrongOperand(frame, site, "iterable");
        if (source is JsArray { HasOriginalIterator: true } array)
        {
            for (uint i = 0, length = array.GetLength(); i < length; i++)
            {
                array.TryGetValue(i, out var item);
                list.Add(item);
            }

            return list;
        }

        for (; iterator.TryStepValue(out var item); frame.Tick()) list.Add(item);
        return list;
    }

    public static JsValue?[] ItemsOf(List<JsValue?> list) => [.. list];

    private static Shape ShapeOf(JsObject made, Layout layout)
    {
        var shape = made._engine.GetEmptyShape(made._prototype!);
        foreach (var name in layout.Names) shape = shape.Add(in name);
        return shape;
    }
}
