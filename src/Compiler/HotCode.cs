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
    private List<Node>? _loops;
    private List<int>? _suspensions;
    private int _compiled;
    private int _read;

    /// <summary>Takes each node of the source, in any order.</summary>
    public void Watch(Node node)
    {
        switch (node)
        {
            case AwaitExpression or YieldExpression or ForOfStatement { Await: true }:
                (_suspensions ??= []).Add(node.Start);
                break;
            case ForStatement or ForInStatement or ForOfStatement or WhileStatement or DoWhileStatement:
                (_loops ??= []).Add(node);
                break;
            case IFunction { Async: false } when node != wrapper && _timing != CompileTiming.Loops:
                new Spot(this, node, _timing == CompileTiming.All ? 1 : HotCalls).AttachTo(node);
                break;
        }
    }

    /// <summary>After the last node. Only the interpreter can leave a loop and come back to it.</summary>
    public void WatchLoops()
    {
        if (_loops is null) return;
        _suspensions?.Sort();
        var threshold = _timing == CompileTiming.WhenHot ? HotTurns : _timing == CompileTiming.Loops ? 2 : 1;
        foreach (var loop in _loops)
        {
            if (!Suspends(loop)) new Spot(this, loop, threshold).AttachTo(loop);
        }

        (_loops, _suspensions) = (null, null);
    }

    private bool Suspends(Node loop)
    {
        if (_suspensions is null) return false;
        var found = _suspensions.BinarySearch(loop.Start);
        return found >= 0 || (~found < _suspensions.Count && _suspensions[~found] < loop.End);
    }

    /// <summary>Null for code that stays with the interpreter. Only the compiler's thread calls it.</summary>
    private CompiledCode? Compile(Node root)
    {
        if (_compiled >= MaxCompiled || _read >= MaxRead) return null;
        if ((root as IFunction ?? FunctionAround(root)) is not { } function) return null;
        var resolver = new Resolver(function, root, new(wrapper, checkpoints));
        var unit = resolver.TryResolve();
        _read += resolver.NodesRead;
        if (unit is null) return null;
        _compiled += unit.Size;
        return Emitter.Compile(unit);
    }

    /// <summary>Null in a class's static block.</summary>
    private IFunction? FunctionAround(Node loop)
    {
        var ancestors = AuthorText.Around(loop)!.AncestorsOf(loop);
        _read += ancestors.Sum(ancestor => ancestor.ChildNodes.Count());
        return ancestors.FirstOrDefault(ancestor => ancestor is IFunction or StaticBlock) as IFunction;
    }

    private sealed class Spot(HotCode source, Node root, int threshold) : HotSpot(threshold)
    {
        protected override bool TryRequest()
        {
            if (source._timing == CompileTiming.WhenHot) return CompilerThread.TryStart(Compile);
            CompilerThread.RunAndWait(Compile);
            return true;
        }

        private void Compile()
        {
            Publish(source.Compile(root));
            CompilerCounts.Note(root is IFunction, Code is not null);
        }
    }
}
