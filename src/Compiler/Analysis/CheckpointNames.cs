using Acornima;
using Acornima.Ast;
using Jailed.Rewriter;

namespace Jailed.Compiler;

/// <summary>Recognizes checkpoints. They are the wrapper's first parameters, whose names no source can shadow or assign.</summary>
internal sealed class CheckpointNames(IFunction wrapper, IReadOnlyList<Checkpoint> checkpoints)
{
    private readonly Dictionary<string, Checkpoint> _byName =
        checkpoints.Index().ToDictionary(each => ((Identifier)wrapper.Params[each.Index]).Name, each => each.Item);

    /// <summary>Matches <c>check(x)</c>, and the longer form in a loop, which tests for a number first.</summary>
    public (Node Value, CallExpression Call)? AsCheck(Node node) => node switch
    {
        CallExpression { Arguments: [var value] } call when Of(call) == Checkpoint.Check => (value, call),
        ConditionalExpression
        {
            Test: BinaryExpression { Left: UnaryExpression { Argument: AssignmentExpression kept } },
            Alternate: CallExpression { Arguments.Count: 2 } call,
        } when Of(call) == Checkpoint.Check => (kept.Right, call),
        _ => null,
    };

    /// <summary>The operator that a call stands for, if it is one of the comparisons.</summary>
    public Operator? AsComparison(Node node) => (node is CallExpression call ? Of(call) : null) switch
    {
        Checkpoint.Less => Operator.LessThan,
        Checkpoint.Greater => Operator.GreaterThan,
        Checkpoint.AtMost => Operator.LessThanOrEqual,
        Checkpoint.AtLeast => Operator.GreaterThanOrEqual,
        Checkpoint.Equal => Operator.Equality,
        Checkpoint.Unequal => Operator.Inequality,
        _ => null,
    };

    private Checkpoint? Of(CallExpression call) =>
        call.Callee is Identifier name && _byName.TryGetValue(name.Name, out var found) ? found : null;
}
