using Acornima.Ast;
using Jailed.Engines;
using Jailed.Rewriter;

namespace Jailed.Compiler;

/// <summary>
/// The functions and loops of one rewritten source that may be compiled, and what it may still spend on that. Invariant:
/// however a script behaves, the work for one source is bounded.
/// </summary>
internal sealed class HotCode(IFunction wrapper, IReadOnlyList<Checkpoint> checkpoints)
{
    private const int HotCalls = 50;
    private const int HotTurns = 1000;

    /// <summary>In nodes, as is the next.</summary>
    private const int MaxCompiled = 200_000;

    /// <summary>A function is read with all that it contains, and again for each of its loops.</summary>
    private const int MaxRead = 5_000_000;

    private readonly CompileTiming _timing = CompilePolicy.Timing;

    /// <summary>The functions and loops around the node that was watched last.</summary>
    private readonly Stack<Node> _around = new();
    private int _compiled;
    private int _read;

    private int CallThreshold => _timing == CompileTiming.All ? 1 : HotCalls;

    private int LoopThreshold => _timing == CompileTiming.All ? 1 : _timing == CompileTiming.Loops ? 2 : HotTurns;

    /// <summary>Takes each node of the source, before the nodes inside it.</summary>
    public void Watch(Node node)
    {
        var suspends = node is AwaitExpression or YieldExpression or ForOfStatement { Await: true };
        var isLoop = node is ForStatement or ForInStatement or ForOfStatement or WhileStatement or DoWhileStatement;
        if (!suspends && !isLoop && node is not (IFunction or StaticBlock)) return;
        while (_around.TryPeek(out var last) && (node.Start < last.Start || last.End < node.End)) _around.Pop();
        if (suspends)
        {
            // Only the interpreter can leave a loop and come back to it.
            foreach (var loop in _around.TakeWhile(outer => outer is not IFunction)) HotSpot.Detach(loop);
            return;
        }

        _around.Push(node);
        if (_around.First(outer => outer is IFunction or StaticBlock) is not IFunction function) return;
        var isCompilable = isLoop || (!function.Async && function != wrapper && _timing != CompileTiming.Loops);
        if (isCompilable) new Spot(this, function, node, isLoop ? LoopThreshold : CallThreshold).Attach();
    }

    /// <summary>Null for code that stays with the interpreter. Only the compiler's thread calls it.</summary>
    private CompiledCode? Compile(IFunction function, Node root)
    {
        if (_compiled >= MaxCompiled || _read >= MaxRead) return null;
        var resolver = new Resolver(function, root, new(wrapper, checkpoints));
        var unit = resolver.TryResolve();
        _read += resolver.NodesRead;
        if (unit is null) return null;
        _compiled += unit.Size;
        return Emitter.Compile(unit);
    }

    private sealed class Spot(HotCode source, IFunction function, Node root, int threshold) : HotSpot(root, threshold)
    {
        protected override bool TryRequest()
        {
            if (source._timing == CompileTiming.WhenHot) return CompilerThread.TryQueue(Compile);
            CompilerThread.RunAndWait(Compile);
            return true;
        }

        private void Compile()
        {
            Publish(source.Compile(function, Root));
            CompilerCounts.Note(Root is IFunction, Code is not null);
        }
    }
}
