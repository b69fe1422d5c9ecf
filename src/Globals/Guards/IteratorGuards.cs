using Jailed.Engines;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>Guards for iterator helpers, which can step through an endless iterator or nest without end.</summary>
internal static class IteratorGuards
{
    /// <summary>Unwinding costs some exceptions a level, and must stay quick.</summary>
    private const int MaxDepth = 256;

    /// <summary>Jint steps its own iterators without calling their guarded <c>next</c>.</summary>
    public static JsValue Stepping(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.CallOriginal(self is ObjectInstance iterator ? Metered.Iterator(guard.Sandbox, iterator) : self, arguments);

    public static JsValue CallingBack(Guard guard, JsValue self, JsValue[] arguments) =>
        Stepping(guard, self, arguments.Length > 0 ? arguments.With(0, CallGuards.Polling(guard.Sandbox, arguments[0])) : arguments);

    public static JsValue ToArray(Guard guard, JsValue self, JsValue[] arguments)
    {
        List<JsValue> kept = [];
        using var pin = new Pin(guard.Sandbox, kept);
        return guard.CallOriginal(self is ObjectInstance iterator ? Metered.Iterator(guard.Sandbox, iterator, kept) : self, arguments);
    }

    public static JsValue Join(Guard guard, JsValue self, JsValue[] arguments)
    {
        if (self is not ObjectInstance iterator) return guard.CallOriginal(self, arguments);
        var (separator, isFirst) = ("", true);
        CloseOnError(() => separator = JoinGuards.Separator(arguments), () => CallReturn(iterator));
        using var text = new TextBuilder(guard.Sandbox);
        ForEach(guard.Sandbox, Iteration.Continue(iterator), item =>
        {
            text.Append(isFirst ? "" : separator);
            text.Append(item.IsNullish ? "" : TypeConverter.ToString(item));
            isFirst = false;
        });
        return text.Finish();
    }

    public static JsValue OfString(Guard guard, JsValue self, JsValue[] arguments) =>
        PollingIterator.Around(guard.Sandbox, guard.CallOriginal(self));

    public static JsValue Nesting(Guard guard, JsValue self, JsValue[] arguments)
    {
        var state = guard.Sandbox.Guarding;
        if (state.IteratorDepth >= MaxDepth) throw guard.Sandbox.RangeError($"Iterator helpers may be chained at most {MaxDepth} deep.");
        state.IteratorDepth++;
        try
        {
            return guard.CallOriginal(self, arguments);
        }
        finally
        {
            state.IteratorDepth--;
        }
    }

    /// <summary>Steps through an iterator, polling, and closes it if the visitor throws.</summary>
    public static void ForEach(Sandbox sandbox, Iteration iterator, Action<JsValue> visit)
    {
        while (iterator.TryStep(out var step))
        {
            sandbox.Poll();
            var item = step.Get(PropertyKeys.Value);
            CloseOnError(() => visit(item), () => iterator.CloseAfterError());
        }
    }

    private static void CallReturn(ObjectInstance iterator)
    {
        if (iterator.Get("return") is { TakesCalls: true } close) close.CallDirectly(iterator);
    }

    /// <summary>The first error stands, whatever closing throws.</summary>
    private static void CloseOnError(Action work, Action close)
    {
        if (Attempt(work) is not { } failure) return;
        Attempt(close);
        throw failure;
    }

    private static JavaScriptException? Attempt(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (JavaScriptException e)
        {
            return e;
        }
    }
}
