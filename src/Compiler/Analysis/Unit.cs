using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

/// <summary>A function, or a loop in one, with all that the emitter must know of it.</summary>
internal sealed class Unit(IFunction function, Node root, CheckpointNames checkpoints)
{
    /// <summary>.NET compiles a larger method slowly and badly.</summary>
    public const int MaxSize = 5000;

    public IFunction Function => function;

    /// <summary>The function or the loop.</summary>
    public Node Root => root;

    public CheckpointNames Checkpoints => checkpoints;

    /// <summary>A name that is missing belongs to the code around the function.</summary>
    public Dictionary<Identifier, Variable> Variables { get; } = [];

    public Dictionary<Node, LexicalScope> Scopes { get; } = [];

    /// <summary>In nodes, without those of inner functions.</summary>
    public int Size { get; set; }

    public Needs Needs { get; set; }

    /// <summary>For a loop: the variables from outside it that it uses, and whether it assigns each.</summary>
    public OrderedDictionary<Variable, bool> Borrowed { get; } = [];

    public bool Contains(Node node) => root.Start <= node.Start && node.End <= root.End;
}
