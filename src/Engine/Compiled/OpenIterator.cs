using System.Runtime.CompilerServices;
using Jint.Native;
using Jint.Native.Array;
using Jint.Native.Iterator;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>
/// The iterator of a loop or an array pattern. A frame has a chain of them, which whatever catches an error closes. So compiled
/// loops need no handler of their own, which would keep their variables out of registers.
/// </summary>
internal sealed class OpenIterator
{
    private readonly OpenIterator? _outer;
    private readonly IteratorInstance? _iterator;

    /// <summary>What a pattern reads by index, in place of an iterator.</summary>
    private readonly ArrayOperations? _items;
    private uint _index;

    /// <summary>Also true during a step, since an iterator that throws is not closed.</summary>
    private bool _isDone;

    private OpenIterator(Frame frame, IteratorInstance? iterator, ArrayOperations? items = null)
    {
        (_outer, _iterator, _items) = (frame.Iterator, iterator, items);
        frame.Iterator = this;
    }

    public static OpenIterator? Innermost(Frame frame) => frame.Iterator;

    public static void Continue(IteratorInstance iterator, Frame frame) => _ = new OpenIterator(frame, iterator);

    public static void OfValues(JsValue source, Frame frame, int site)
    {
        var loop = frame.Reach(site).Node;
        Continue(source as IteratorInstance ?? ErrorWording.Iterate(source, frame.Realm, loop), frame);
    }

    public static void OfKeys(JsValue source, Frame frame, int site)
    {
        frame.Reach(site);
        var owner = Values.IsNullish(source) ? null : TypeConverter.ToObject(frame.Realm, source);
        _ = new OpenIterator(frame, owner is null ? null : new IteratorInstance.ForInIterator(frame.Engine, owner));
    }

    public static void OfPattern(JsValue source, Frame frame, int site)
    {
        var pattern = frame.Reach(site).Node;
        if (Destructuring.ToObject(source, frame, site) is ObjectInstance { HasOriginalIterator: true, IsArrayLike: true } list)
        {
            _ = new OpenIterator(frame, null, ArrayOperations.For(list, forWrite: false));
            return;
        }

        Continue(ErrorWording.Iterate(source, frame.Realm, pattern), frame);
    }

    /// <summary>Null at the end.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static JsValue? Next(Frame frame, int site)
    {
        var open = frame.Iterator!;
        if (open._isDone || open._iterator is null) return null;
        frame.Reach(site);
        open._isDone = true;
        if (!open._iterator.TryStepValue(out var value)) return null;
        open._isDone = false;
        return value;
    }

    public static JsValue NextForPattern(Frame frame, int site)
    {
        if (frame.Iterator is not { _items: { } items } open) return Next(frame, site) ?? JsValue.Undefined;
        frame.Reach(site);
        items.TryGetValue(open._index++, out var value);
        return value;
    }

    public static void Skip(Frame frame, int site)
    {
        frame.Reach(site);
        var open = frame.Iterator!;
        if (open._items is not null) NextForPattern(frame, site);
        if (open._isDone || open._iterator is null) return;
        open._isDone = true;
        open._isDone = !open._iterator.TryStepWithoutValue();
    }

    public static JsValue Rest(Frame frame, int site)
    {
        var (open, rest) = (frame.Iterator!, new JsArray(frame.Engine));
        for (var length = open._items?.GetLongLength() ?? 0; open._index < length;) rest.Push(NextForPattern(frame, site));
        while (Next(frame, site) is { } value) rest.Push(value);
        return rest;
    }

    public static void Close(Frame frame, int site)
    {
        if (Remove(frame) is not { } unfinished) return;
        frame.Reach(site);
        unfinished.Close(CompletionType.Normal);
    }

    public static void CloseAfterError(Frame frame) => Remove(frame)?.Close(CompletionType.Throw);

    private static IteratorInstance? Remove(Frame frame)
    {
        var open = frame.Iterator!;
        frame.Iterator = open._outer;
        return open._isDone ? null : open._iterator;
    }
}
