using System.Runtime.CompilerServices;
using Acornima.Ast;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime.Interpreter;

namespace Jailed.Engines;

/// <summary>
/// The ways from Jint into a script's function, which runs compiled if it can. Either way the caller's position is restored
/// afterwards, so that an error in the caller never points into a function that has returned.
/// </summary>
internal static class Entries
{
    /// <summary>build/EngineBuilder/HookTable.cs says where each runs.</summary>
    public static void Install()
    {
        Hooks.Call = (function, self, arguments) => Call(function, self, arguments, ownsFrame: false);
        Hooks.CallInFrame = (function, self, arguments) => Call(function, self, arguments, ownsFrame: true);
        Hooks.CallWithFew = (function, self, first, second, third, fourth, count, state, ownsFrame) =>
            CallWithFew(function, self, new(first, second, third, fourth, count), state, ownsFrame);
        Hooks.Construct = (function, arguments, newTarget) => Construct(function, arguments, newTarget, ownsFrame: false);
        Hooks.ConstructInFrame = (function, arguments, newTarget) => Construct(function, arguments, newTarget, ownsFrame: true);
        Hooks.Resuming = generator => Suspension.TryResume(generator)!;
        Hooks.StatementBuilt = statement => WatchedLoop.Around(statement);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static JsValue Call(ScriptFunction function, JsValue self, JsValue[] arguments, bool ownsFrame)
    {
        var position = Begin(function);
        var result = !function._isClassConstructor && Closure.Of(function) is { } closure
            ? RunCall(closure, self, arguments)
            : Settle(function, function.CallOnce(self, arguments), ownsFrame);
        return End(function, position, result);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static JsValue CallWithFew(
        ScriptFunction function, JsValue self, in RegisterArguments few, JintFunctionDefinition.State state, bool ownsFrame)
    {
        var position = Begin(function);
        var result = Closure.Of(function) is { } closure
            ? RunCall(closure, self, ((ReadOnlySpan<JsValue>)[few.At(0), few.At(1), few.At(2), few.At(3)])[..few.Count])
            : Settle(function, function.CallCore(self, few, state), ownsFrame);
        return End(function, position, result);
    }

    private static ObjectInstance Construct(ScriptFunction function, JsValue[] arguments, JsValue newTarget, bool ownsFrame)
    {
        var position = Begin(function);
        var result = Closure.Of(function) is { } closure
            ? Constructors.Run(closure, arguments, newTarget)
            : Constructors.TryForward(function, arguments, newTarget) ?? function.Construct(arguments, newTarget, ownsFrame);
        return End(function, position, result);
    }

    private static JsValue RunCall(Closure closure, JsValue self, ReadOnlySpan<JsValue> arguments)
    {
        var stack = FrameStack.Of(closure.Function._engine);
        var frame = stack.PushCall(closure, self, arguments);
        try
        {
            return frame.Execute();
        }
        finally
        {
            stack.Pop(frame);
        }
    }

    /// <summary>Only the functions that Jint makes up, for a class's fields, have tail calls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static JsValue Settle(ScriptFunction function, JsValue result, bool ownsFrame) =>
        result is TailCallRequest ? function.ContinueTailCalls(result, ownsFrame) : result;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Node? Begin(ScriptFunction function)
    {
        function._engine._stackGuard.EnsureStackHeadroom();
        return function._engine._lastSyntaxElement;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T End<T>(ScriptFunction function, Node? position, T result)
    {
        if (function._engine._lastSyntaxElement != position) function._engine._lastSyntaxElement = position;
        return result;
    }
}
