using Acornima.Ast;

namespace Jailed.Compiler;

/// <summary>The variables that one node declares.</summary>
/// <param name="node">A function for its parameters, or a body, a block, a loop, a switch or a catch clause.</param>
/// <param name="outer">The scope around it.</param>
/// <param name="nesting">How many functions lie between it and the one that is compiled.</param>
internal sealed class LexicalScope(Node node, LexicalScope? outer, int nesting)
{
    public Node Node => node;

    public LexicalScope? Outer => outer;

    public int Nesting => nesting;

    public OrderedDictionary<string, Variable> Variables { get; } = [];

    /// <summary>They are made as the scope is entered.</summary>
    public List<FunctionDeclaration> Functions { get; } = [];

    public Variable? Find(string name)
    {
        for (var scope = this; scope is not null; scope = scope.Outer)
        {
            if (scope.Variables.TryGetValue(name, out var variable)) return variable;
        }

        return null;
    }
}
