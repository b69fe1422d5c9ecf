using Acornima;
using Acornima.Ast;
using Jailed.Rewriter;

namespace Jailed.Compiler;

/// <summary>
/// Decides whether a generator can be compiled: no yield may be inside a <c>try</c>, or come while the IL stack holds a value.
/// </summary>
internal sealed class Yields(CheckpointNames checkpoints)
{
    /// <summary>Null if one of them is in such a place.</summary>
    public int? CountIn(Node node, bool isAllowed = true)
    {
        if (node is YieldExpression && !isAllowed) return null;
        if (checkpoints.AsCheck(node) is var (value, _)) return CountIn(value, isAllowed);
        int? count = node is YieldExpression ? 1 : 0;
        foreach (var child in node.ChildNodes)
        {
            if (child is not IFunction) count += CountIn(child, isAllowed && !node.IsLeftToInterpreter() && MayYieldIn(node, child));
        }

        return count;
    }

    private static bool MayYieldIn(Node parent, Node child) => parent switch
    {
        TryStatement => false,
        ForInStatement loop => child != loop.Left,
        ForOfStatement loop => child != loop.Left,
        VariableDeclarator declarator => child == declarator.Init,
        AssignmentExpression assignment => child == assignment.Right,
        BinaryExpression binary => binary.Operator is not (Operator.In or Operator.InstanceOf) && !GrowthRules.IsText(binary),
        SwitchCase clause => child != clause.Test,
        _ => parent is Statement or YieldExpression or SequenceExpression or ConditionalExpression
            or UnaryExpression { Operator: Operator.LogicalNot or Operator.Void },
    };
}
