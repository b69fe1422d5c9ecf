using System.Runtime.CompilerServices;
using Acornima.Ast;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Runtime.Environments;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Jailed.Engines;

/// <summary>An engine's activations of compiled code. They take the place of the interpreter's contexts, which cost more.</summary>
internal sealed class FrameStack(Engine engine) : IRunningCode
{
    /// <summary>Code with a lower bound than this takes no more native stack than the interpreter would.</summary>
    private const int SmallFrame = 3 << 10;

    /// <summary>Below this, a frame fits into the reserve that every call leaves.</summary>
    private const int LargeFrame = 24 << 10;
    private const int StackOfInterpretedCall = 768;
    private const int SpareStack = 64 << 10;

    public readonly Engine Engine = engine;
    private nint _outermost;
    private Frame?[] _frames = new Frame[4];

    /// <summary>The frames of loops, and the contexts that frames have opened. Neither is a call.</summary>
    public int Uncounted;

    public int Count { get; private set; }

    public int CallDepth => Count - Uncounted;

    public Function? Function => Running?.Closure.Function;

    private bool IsThrifty => Count == 0 || _outermost - ScriptThread.StackPointer() < SpareStack + (long)Count * StackOfInterpretedCall;

    private Frame? Running => Count > 0 && _frames[Count - 1] is { } top && top.Contexts == Engine._executionContexts.Count ? top : null;

    public static FrameStack Of(Engine engine) => (FrameStack)(engine._runningCode ??= new FrameStack(engine));

    public Function FunctionAt(int index) => _frames[index]!.Closure.Function;

    /// <summary>
    /// False if the code must be interpreted this once. Large code can have a large frame, which it takes before its first
    /// instruction, and a recursion must get about as deep as it would in the interpreter.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public bool HasRoomFor(CompiledCode code) => code.MostStack < SmallFrame || (IsThrifty && Fits(code));

    public static bool Fits(CompiledCode code) => code.MostStack < LargeFrame || ScriptThread.Current.HasStack(code.MostStack);

    [MethodImpl(AggressiveInlining)]
    public Frame Push(Closure closure)
    {
        if (Count == 0) _outermost = ScriptThread.StackPointer();
        var frame = ((uint)Count < (uint)_frames.Length ? _frames[Count] : null) ?? AddFrame();
        if (frame.Slots.Length < closure.Code.SlotCount) frame.Slots = new Frame.Slot[closure.Code.SlotCount];
        frame.Closure = closure;
        frame.Contexts = Engine._executionContexts.Count;
        Count++;
        return frame;
    }

    /// <summary>With no <paramref name="self"/>, the function is a constructor that must call <c>super</c>.</summary>
    [MethodImpl(AggressiveInlining)]
    public Frame PushCall(Closure closure, JsValue? self, ReadOnlySpan<JsValue> arguments, JsValue? newTarget = null)
    {
        var frame = Push(closure);
        var (code, slots) = (closure.Code, frame.Slots);
        for (var i = 0; i < code.ParameterCount; i++)
        {
            slots[Frame.FirstParameterSlot + i].Value = i < arguments.Length ? arguments[i] : JsValue.Undefined;
        }

        if ((code.Needs & Needs.This) != 0) slots[Frame.ThisSlot].Value = self;
        if (code.Needs > Needs.This || self is null) MeetRareNeeds(frame, self, arguments, newTarget);
        return frame;
    }

    [MethodImpl(AggressiveInlining)]
    public void Pop(Frame frame)
    {
        Count--;
        var slots = frame.Slots;
        for (var i = frame.Closure.Code.SlotCount - 1; (uint)i < (uint)slots.Length; i--) slots[i].Value = null;
        (frame.Closure, frame.Iterator) = (null!, null);
    }

    public (JsValue? Value, JsValue? Scope) Find(Identifier name)
    {
        if (Running is not { } frame) return (null, Engine.ExecutionContext.LexicalEnvironment);
        var variables = frame.Closure.Code.Variables;
        var index = Array.FindLastIndex(variables, each => each.Name == name.Name && each.Start <= name.Start && name.End <= each.End);
        if (index < 0) return (null, frame.Closure.Environment);
        var held = frame.Slots[variables[index].Slot].Value as JsValue;
        return held is DeclarativeEnvironment ? (null, held) : (held, null);
    }

    [MethodImpl(NoInlining)]
    private static void MeetRareNeeds(Frame frame, JsValue? self, ReadOnlySpan<JsValue> arguments, JsValue? newTarget)
    {
        var closure = frame.Closure;
        if ((closure.Code.Needs & Needs.ArgumentList) != 0) frame.Slots[Frame.ArgumentListSlot].Value = arguments.ToArray();
        if ((closure.Code.Needs & Needs.ThisScope) == 0 && self is not null) return;
        var scope = new FunctionEnvironment(frame.Engine, closure.Function, newTarget ?? JsValue.Undefined);
        scope._outerEnv = closure.Environment;
        if (self is not null) scope.BindThisValue(self);
        frame.Slots[Frame.ThisScopeSlot].Value = scope;
    }

    [MethodImpl(NoInlining)]
    private Frame AddFrame()
    {
        if (Count == _frames.Length) Array.Resize(ref _frames, 2 * Count);
        return _frames[Count] = new(this);
    }
}
