using Acornima;
using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>What a value can be, from narrowest to widest.</summary>
internal enum ValueKind
{
    /// <summary>A number, a boolean, null or undefined. Arithmetic with a BigInt throws.</summary>
    Scalar,

    /// <summary>A scalar or a BigInt.</summary>
    Numeric,

    Any,
}

/// <summary>
/// Pass 5. Invariant: an expression never yields a value wider than its kind. Variables start as scalars and widen
/// until no store widens one more. Only operators and literals are trusted, since a script can replace any built-in.
/// </summary>
internal sealed class ValueKinds
{
    private const int MaxRounds = 8;
    private readonly Dictionary<Node, ValueKind> _operators = [];

    public ValueKinds(List<Store> stores)
    {
        for (var round = 0; Widen(stores); round++)
        {
            // Giving up keeps compile time linear for a source that widens one variable a round.
            if (round == MaxRounds) stores.ForEach(store => store.Target.Kind = ValueKind.Any);
        }
    }

    public ValueKind Of(Node node) => node switch
    {
        NumericLiteral or BooleanLiteral or NullLiteral => ValueKind.Scalar,
        BigIntLiteral => ValueKind.Numeric,
        Identifier name => name.UserData is Binding binding ? binding.Kind
            : GlobalChecker.IsLanguageConstant(name.Name) ? ValueKind.Scalar
            : ValueKind.Any,
        ParenthesizedExpression parenthesized => Of(parenthesized.Expression),
        SequenceExpression sequence => Of(sequence.Expressions[^1]),
        UnaryExpression { Operator: Operator.TypeOf } => ValueKind.Any,
        UnaryExpression { Operator: Operator.UnaryPlus or Operator.LogicalNot or Operator.Void or Operator.Delete } => ValueKind.Scalar,
        UnaryExpression unary => Arithmetic(Of(unary.Argument), ValueKind.Any),
        BinaryExpression binary => Of(binary, binary.Operator, binary.Left, binary.Right),
        AssignmentExpression assignment => Of(assignment, assignment.Operator, assignment.Left, assignment.Right),
        ConditionalExpression conditional => Of(conditional, Operator.LogicalOr, conditional.Consequent, conditional.Alternate),
        _ => ValueKind.Any,
    };

    private ValueKind Of(Node node, Operator op, Node leftNode, Node rightNode)
    {
        if (_operators.TryGetValue(node, out var known)) return known;
        var (left, right) = (Of(leftNode), Of(rightNode));
        return _operators[node] = op switch
        {
            Operator.Assignment => right,
            Operator.LogicalAnd or Operator.LogicalOr or Operator.NullishCoalescing or Operator.LogicalAndAssignment
                or Operator.LogicalOrAssignment or Operator.NullishCoalescingAssignment => left > right ? left : right,
            Operator.Addition or Operator.AdditionAssignment when left == ValueKind.Any || right == ValueKind.Any => ValueKind.Any,
            Operator.StrictEquality or Operator.StrictInequality or Operator.In or Operator.InstanceOf => ValueKind.Scalar,
            _ => CoercesToCompare(op) ? ValueKind.Scalar : Arithmetic(left, right),
        };
    }

    public static bool CoercesToCompare(Operator op) => op is Operator.Equality or Operator.Inequality
        or Operator.LessThan or Operator.LessThanOrEqual or Operator.GreaterThan or Operator.GreaterThanOrEqual;

    private static ValueKind Arithmetic(ValueKind left, ValueKind right) =>
        left == ValueKind.Scalar || right == ValueKind.Scalar ? ValueKind.Scalar : ValueKind.Numeric;

    private bool Widen(List<Store> stores)
    {
        _operators.Clear();
        var widened = false;
        foreach (var (target, value) in stores)
        {
            if (target.Kind == ValueKind.Any || Of(value) <= target.Kind) continue;
            target.Kind = Of(value);
            widened = true;
        }

        return widened;
    }
}
