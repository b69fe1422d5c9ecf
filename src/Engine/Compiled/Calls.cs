using System.Runtime.CompilerServices;
using Jint.Native;
using Jint.Native.Function;
using Jint.Runtime;
using Jint.Runtime.CallStack;
using Jint.Runtime.Interpreter.Expressions;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Jailed.Engines;

/// <summary>Calls from compiled code. Each has the frame in stack traces that the interpreter would give it.</summary>
internal static class Calls
{
    /// <summary>Jint's built-ins take this many arguments with no list.</summary>
    private const int MostInRegisters = 2;

    [MethodImpl(NoInlining)]
    public static JsValue With0(JsValue callee, JsValue self, Frame frame, int site) => Call(callee, self, [], frame, site);

    [MethodImpl(NoInlining)]
    public static JsValue With1(JsValue callee, JsValue self, JsValue a, Frame frame, int site) => Call(callee, self, [a], frame, site);

    [MethodImpl(NoInlining)]
    public static JsValue With2(JsValue callee, JsValue self, JsValue a, JsValue b, Frame frame, int site) =>
        Call(callee, self, [a, b], frame, site);

    [MethodImpl(NoInlining)]
    public static JsValue With3(JsValue callee, JsValue self, JsValue a, JsValue b, JsValue c, Frame frame, int site) =>
        Call(callee, self, [a, b, c], frame, site);

    [MethodImpl(NoInlining)]
    public static JsValue With4(JsValue callee, JsValue self, JsValue a, JsValue b, JsValue c, JsValue d, Frame frame, int site) =>
        Call(callee, self, [a, b, c, d], frame, site);

    [MethodImpl(NoInlining)]
    public static JsValue WithList(JsValue callee, JsValue self, JsValue[] arguments, Frame frame, int site) =>
        CompiledOf(callee, frame) is { } closure
            ? CallCompiled(closure, self, arguments, frame, site)
            : CallInFrame(callee, self, arguments, frame, frame.Reach(site));

    [MethodImpl(AggressiveInlining)]
    private static JsValue Call(JsValue callee, JsValue self, ReadOnlySpan<JsValue> arguments, Frame frame, int site) =>
        CompiledOf(callee, frame) is { } closure
            ? CallCompiled(closure, self, arguments, frame, site)
            : CallOther(callee, self, arguments, frame, site);

    [MethodImpl(AggressiveInlining)]
    private static Closure? CompiledOf(JsValue callee, Frame caller)
    {
        var closure = callee is ScriptFunction { _isClassConstructor: false } function ? Unsafe.As<Closure?>(function._closure) : null;
        return closure is not null && caller.Stack.HasRoomFor(closure.Code) ? closure : null;
    }

    private static JsValue CallCompiled(Closure closure, JsValue self, ReadOnlySpan<JsValue> arguments, Frame caller, int site)
    {
        var (stack, trace) = (caller.Stack, caller.Engine.CallStack);
        var frame = stack.PushCall(closure, self, arguments);
        PushTrace(trace, closure.Function, caller.SiteAt(site));
        try
        {
            if (!RuntimeHelpers.TryEnsureSufficientExecutionStack()) ThrowOverflow(caller, site);
            return frame.Execute();
        }
        finally
        {
            PopTrace(trace);
            stack.Pop(frame);
        }
    }

    /// <summary>The cache's holder is the built-in that was called last, and its data says how that takes a fast call.</summary>
    private static JsValue CallOther(JsValue callee, JsValue self, ReadOnlySpan<JsValue> arguments, Frame frame, int index)
    {
        var site = frame.Reach(index);
        ref var cache = ref frame.Closure.Caches[index];
        if (ReferenceEquals(callee, cache.Holder) && cache.Data is StrongBox<FastCallShape> shape)
        {
            return Shortcuts.TryPush(cache.Slot, self, arguments)
                ?? frame.Resume(CallFast(Unsafe.As<Function>(callee), in shape.Value, self, arguments, frame, site));
        }

        var result = CallInFrame(callee, self, ListOf(arguments), frame, site);
        var isNew = !ReferenceEquals(callee, cache.Holder);
        if (isNew && arguments.Length <= MostInRegisters && callee is Function builtIn and not ScriptFunction)
        {
            var fast = builtIn.GetFastCallShape(arguments.Length);
            (cache.Holder, cache.Slot) = (builtIn, Shortcuts.Of(builtIn));
            cache.Data = fast.Supported ? new StrongBox<FastCallShape>(fast) : null;
        }

        return result;
    }

    private static JsValue CallFast(
        Function callee, in FastCallShape shape, JsValue self, ReadOnlySpan<JsValue> arguments, Frame frame, Site site)
    {
        var first = arguments.Length > 0 ? arguments[0] : JsValue.Undefined;
        var second = arguments.Length > 1 ? arguments[1] : JsValue.Undefined;
        if (shape.IsLeafFor(self, first, second))
        {
            return shape.Variadic ? callee.CallFastVariadic(self, arguments) : callee.CallFast(self, first, second);
        }

        PushTrace(frame.Engine.CallStack, callee, site);
        try
        {
            return shape.Variadic ? callee.CallFastVariadic(self, arguments) : callee.CallFast(self, first, second);
        }
        finally
        {
            PopTrace(frame.Engine.CallStack);
        }
    }

    private static JsValue CallInFrame(JsValue callee, JsValue self, JsValue[] arguments, Frame frame, Site site)
    {
        if ((callee._type & InternalTypes.Callable) == 0) Throws.WrongOperand(frame, site, "a function");
        if ((callee._type & InternalTypes.Function) == 0) return frame.Resume(callee.CallDirectly(self, arguments));
        var function = Unsafe.As<Function>(callee);
        PushTrace(frame.Engine.CallStack, function, site);
        try
        {
            var result = function is ScriptFunction script ? script.CallWithStackFrame(self, arguments) : function.Call(self, arguments);
            return frame.Resume(result);
        }
        finally
        {
            PopTrace(frame.Engine.CallStack);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static JsValue[] ListOf(ReadOnlySpan<JsValue> arguments)
    {
        if (arguments.IsEmpty) return [];
        var list = new JsValue[arguments.Length];
        for (var i = 0; i < list.Length; i++) Arguments.WriteNoTypeCheck(list, i, arguments[i]);
        return list;
    }

    /// <summary>Jint's own push copies a third field, which only its debugger reads.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void PushTrace(JintCallStack trace, Function function, JintExpression site)
    {
        var frames = trace._stack;
        if (frames._size == frames._array.Length) frames.EnsureCapacity(frames._size + 1);
        ref var top = ref frames._array[frames._size++];
        Unsafe.AsRef(in top.Function) = function;
        if (top.Expression != site) Unsafe.AsRef(in top.Expression) = site;
    }

    [MethodImpl(AggressiveInlining)]
    private static void PopTrace(JintCallStack trace)
    {
        var frames = trace._stack;
        Unsafe.AsRef(in frames._array[--frames._size].Function) = null!;
    }

    [MethodImpl(NoInlining)]
    private static void ThrowOverflow(Frame caller, int site)
    {
        caller.Reach(site);
        caller.Engine._stackGuard.ThrowMaximumCallStackSizeExceeded();
    }
}
