using Jint;
using Jint.Native;
using Jint.Native.Generator;
using Jint.Native.Iterator;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>
/// A compiled generator between two of its turns. No <c>try</c> surrounds its yields, so the code is resumed only with a value.
/// <c>return()</c>, <c>throw()</c> and the steps of a <c>yield*</c> are all carried out here.
/// </summary>
internal sealed class Suspension
{
    private readonly Closure _closure;
    private readonly Frame.Slot[] _slots;
    private readonly double[] _numbers;
    private OpenIterator? _iterator;
    private IteratorInstance? _delegate;
    private ICallable? _nextOfDelegate;
    private JsValue? _received;

    /// <summary>The number of the yield at which the code goes on. It is 0 while the code runs, and stays so if that returns.</summary>
    private int _point;
    private int _site;

    private Suspension(Frame frame)
    {
        var code = (_closure = frame.Closure).Code;
        (_slots, _numbers) = (frame.Slots[..code.SlotCount], code.NumberCount == 0 ? [] : new double[code.NumberCount]);
        _slots[Frame.SuspensionSlot].Value = this;
    }

    /// <summary>Comes after the parameters are bound.</summary>
    public static void Begin(Frame frame) => frame.Slots[Frame.SuspensionSlot].Value = new Suspension(frame);

    public static JsValue NewGenerator(Frame frame, int site)
    {
        frame.Reach(site);
        var prototype = frame.Closure.Function.Get(CommonProperties.Prototype) as ObjectInstance;
        return new GeneratorInstance(frame.Engine)
        {
            _prototype = prototype ?? frame.Realm.Intrinsics.GeneratorFunction.PrototypeObject.PrototypeObject,
            _generatorState = GeneratorState.SuspendedStart,
            _suspension = Of(frame),
        };
    }

    public static JsValue Yield(JsValue value, int point, Frame frame)
    {
        Of(frame)._point = point;
        return value;
    }

    public static JsValue YieldAll(JsValue source, int point, Frame frame, int site)
    {
        var suspension = Of(frame);
        var inner = ErrorWording.Iterate(source, frame.Realm, frame.Reach(site).Node);
        suspension._nextOfDelegate = inner.NextMethod ?? inner.Instance.GetMethod(CommonProperties.Next);
        (suspension._delegate, suspension._point, suspension._site) = (inner, point, site);
        return JsValue.Undefined;
    }

    /// <summary>0 in the call that makes the generator.</summary>
    public static int TakePoint(Frame frame)
    {
        if (frame.Slots[Frame.SuspensionSlot].Value is not Suspension suspension) return 0;
        (var point, suspension._point) = (suspension._point, 0);
        return point;
    }

    public static JsValue TakeReceived(Frame frame)
    {
        var suspension = Of(frame);
        (var received, suspension._received) = (suspension._received!, null);
        return received;
    }

    public static void SaveNumber(double number, int index, Frame frame) => Of(frame)._numbers[index] = number;

    public static double SavedNumber(int index, Frame frame) => Of(frame)._numbers[index];

    /// <summary>Null for a generator that the interpreter made.</summary>
    public static ObjectInstance? TryResume(GeneratorInstance generator)
    {
        if (generator._suspension is not Suspension suspension) return null;
        var (engine, how, value) = (generator._engine, generator._resumeCompletionType, generator._nextValue ?? JsValue.Undefined);
        (generator._resumeCompletionType, generator._nextValue) = (CompletionType.Normal, null);
        engine._stackGuard.EnsureStackHeadroom();
        if (!FrameStack.Fits(suspension._closure.Code)) engine._stackGuard.ThrowMaximumCallStackSizeExceeded();
        var (stack, position) = (FrameStack.Of(engine), engine._lastSyntaxElement);
        var frame = stack.Push(suspension._closure);
        var spareSlots = frame.Slots;
        (frame.Slots, frame.Iterator, generator._generatorState) = (suspension._slots, suspension._iterator, GeneratorState.Executing);
        ObjectInstance? result = null;
        try
        {
            result = suspension.Run(frame, how, value);
            engine._lastSyntaxElement = position;
            return result;
        }
        finally
        {
            var isOver = result is null || suspension._point == 0;
            generator._generatorState = isOver ? GeneratorState.Completed : GeneratorState.SuspendedYield;
            if (isOver) generator._suspension = null;
            (suspension._iterator, frame.Slots) = (frame.Iterator, spareSlots);
            stack.Pop(frame);
        }
    }

    private static Suspension Of(Frame frame) => (Suspension)frame.Slots[Frame.SuspensionSlot].Value!;

    private ObjectInstance Run(Frame frame, CompletionType how, JsValue value)
    {
        JintException failure;
        try
        {
            return Advance(frame, how, value);
        }
        catch (JintException e) when (frame.MustHandle(e))
        {
            failure = e;
        }

        throw Throws.Escape(failure, frame);
    }

    private ObjectInstance Advance(Frame frame, CompletionType how, JsValue value)
    {
        if (_delegate is not null) frame.Engine._lastSyntaxElement = frame.SiteAt(_site).Node;
        while (true)
        {
            if (_delegate is not null && StepDelegate(frame, ref how, ref value) is { } step) return step;
            if (how == CompletionType.Throw) Throw.JavaScriptException(frame.Engine, value, in AstExtensions.DefaultLocation);
            if (how == CompletionType.Return)
            {
                while (frame.Iterator is not null) OpenIterator.Close(frame, _site);
                _point = 0;
                return new IteratorResult(frame.Engine, value, JsBoolean.True);
            }

            _received = value;
            value = _closure.Code.Body(frame);
            if (_delegate is null) return new IteratorResult(frame.Engine, value, _point == 0 ? JsBoolean.True : JsBoolean.False);
        }
    }

    /// <summary>Gives the inner iterator's result to pass on. Once that is done, it gives null, and how the generator goes on.</summary>
    private ObjectInstance? StepDelegate(Frame frame, ref CompletionType how, ref JsValue value)
    {
        frame.Tick();
        var inner = _delegate!.Instance;
        var method = how == CompletionType.Normal ? _nextOfDelegate : inner.GetMethod(how == CompletionType.Throw ? "throw" : "return");
        if (method is null && how != CompletionType.Return)
        {
            if (how == CompletionType.Throw) _delegate.Close(CompletionType.Normal);
            Throw.TypeError(frame.Realm, $"Iterator does not have {(how == CompletionType.Throw ? "throw" : "next")} method");
        }

        if (method is not null)
        {
            var step = StepOf(inner, method, value) as ObjectInstance;
            if (step is null) Throw.TypeError(frame.Realm, "Iterator result is not an object");
            var done = step is IteratorResult { _doneDesc: null, _done: { } known } ? known : step.Get(CommonProperties.Done);
            if (!Values.IsTruthy(done)) return step;
            value = step.Get(CommonProperties.Value);
        }

        (_delegate, _nextOfDelegate) = (null, null);
        if (how == CompletionType.Throw) how = CompletionType.Normal;
        return null;
    }

    private static JsValue StepOf(ObjectInstance iterator, ICallable method, JsValue value) =>
        iterator is GeneratorInstance { _suspension: not null } generator && IsOwnNext(method)
            ? generator.GeneratorResume(value, null)
            : method.Call(iterator, [value]);

    private static bool IsOwnNext(ICallable method) => method is FunctionWrapper
    {
        Original: GeneratorPrototype.__GeneratorPrototypeFunction { _slot: GeneratorPrototype.__GeneratorPrototypeFunction.Slot.Next },
    };
}
