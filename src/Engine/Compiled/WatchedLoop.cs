using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Acornima.Ast;
using Jint;
using Jint.Native;
using Jint.Native.Iterator;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Interpreter;
using Jint.Runtime.Interpreter.Expressions;
using Jint.Runtime.Interpreter.Statements;

namespace Jailed.Engines;

/// <summary>
/// An interpreted loop that counts its turns. Before each turn the interpreter asks whether to go on, by the loop's test or
/// its iterator. Once there is code, the answer runs all remaining turns, and says no.
/// </summary>
internal sealed class WatchedLoop : JintStatement
{
    private readonly JintStatement _loop;
    private readonly HotSpot _spot;
    private Cache[]? _caches;
    private int _turns;

    /// <summary>How the compiled turns ended. No script code runs between setting it and taking it.</summary>
    private Completion? _ending;

    private WatchedLoop(JintStatement loop, HotSpot spot) : base(loop._statement)
    {
        (_loop, _spot) = (loop, spot);
        if (loop is JintForStatement counting) Unsafe.AsRef(in counting._test) = new Test(this, counting._test);
        if (loop is JintWhileStatement testFirst) Unsafe.AsRef(in testFirst._test) = new Test(this, testFirst._test);
        if (loop is JintDoWhileStatement testLast) Unsafe.AsRef(in testLast._test) = new Test(this, testLast._test);
    }

    public static JintStatement Around(JintStatement built) =>
        built._statement.UserData is HotSpot spot ? new WatchedLoop(built, spot) : built;

    public override void SetEnclosingLabels(string[] labels) => _loop.SetEnclosingLabels(labels);

    public override Completion ExecuteInternal(EvaluationContext context)
    {
        var completion = _loop is JintForInForOfStatement each ? Iterate(each, context) : _loop.ExecuteInternal(context);
        if (_turns > 0 && context.Engine.ExecutionContext.Function is { } function) HotSpot.Of(function)?.Note(_turns);
        (completion, _ending, _turns) = (_ending ?? completion, null, 0);
        return completion;
    }

    private Completion Iterate(JintForInForOfStatement loop, EvaluationContext context)
    {
        if (!loop.HeadEvaluation(context, out var iterator)) return Completion.Empty();
        return loop.BodyEvaluation(context, loop._expr, in loop._body, new Steps(this, iterator), loop._iterationKind, loop._lhsKind);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryFinish(Engine engine, IteratorInstance? iterator = null)
    {
        // An error here would otherwise point at wherever the last turn ended.
        engine._lastSyntaxElement = _statement;
        if (engine._interpretsOnly) return false;
        _turns = Math.Min(_turns + 1, short.MaxValue);
        if (_spot.Warm(1) is not { } code || !FrameStack.Of(engine).HasRoomFor(code)) return false;
        _ending = Finish(engine, code, iterator);
        return true;
    }

    private Completion Finish(Engine engine, CompiledCode code, IteratorInstance? iterator)
    {
        _caches ??= new Cache[code.Sites.Length];
        var stack = FrameStack.Of(engine);
        var frame = stack.Push(new(code, _caches, engine.ExecutionContext.Function!, engine.ExecutionContext.LexicalEnvironment));
        stack.Uncounted++;
        try
        {
            if (iterator is not null) OpenIterator.Continue(iterator, frame);
            var value = frame.Execute();
            _turns = short.MaxValue;
            return frame.Exit switch
            {
                ReturnStatement exit => new(CompletionType.Return, value, exit),
                BreakStatement exit => new(CompletionType.Break, value, exit),
                ContinueStatement exit => new(CompletionType.Continue, value, exit),
                _ => Completion.Empty(),
            };
        }
        finally
        {
            frame.Exit = null;
            stack.Uncounted--;
            stack.Pop(frame);
        }
    }

    private sealed class Test(WatchedLoop loop, JintExpression? test) : JintExpression(test?._expression!)
    {
        public override bool GetBooleanValue(EvaluationContext context) =>
            !loop.TryFinish(context.Engine) && (test?.GetBooleanValue(context) ?? true);

        public override JsValue GetValue(EvaluationContext context) => GetBooleanValue(context);

        public override object EvaluateInternal(EvaluationContext context) => GetValue(context);
    }

    private sealed class Steps(WatchedLoop loop, IteratorInstance iterator) : IteratorInstance(iterator._engine)
    {
        public override bool TryStepValue([NotNullWhen(true)] out JsValue? value)
        {
            value = null;
            return !loop.TryFinish(_engine, iterator) && iterator.TryStepValue(out value);
        }

        public override bool TryIteratorStep(out ObjectInstance nextItem) => iterator.TryIteratorStep(out nextItem);

        public override void Close(CompletionType completion)
        {
            if (completion != CompletionType.Throw) _engine._lastSyntaxElement = loop._statement;
            iterator.Close(completion);
        }
    }
}
