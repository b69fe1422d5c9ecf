using Acornima;
using Acornima.Ast;
using Jailed.Rewriter;

namespace Jailed.Compiler;

/// <summary>
/// Gives each variable and expression a kind. Invariant: it has every value that they can take, whatever the input. Nothing is
/// guessed from earlier runs, so compiled code never has to be thrown away.
/// </summary>
internal sealed class KindInference
{
    private const int MaxRounds = 8;
    private readonly Unit _unit;

    public KindInference(Unit unit)
    {
        _unit = unit;
        var variables = unit.Scopes.Values.SelectMany(scope => scope.Variables.Values).ToList();
        foreach (var variable in variables)
        {
            if (variable.IsShared || variable.MayBeUnset || variable.Stores.Count == 0) variable.Kind = Kind.Boxed;
        }

        variables.RemoveAll(variable => variable.IsShared);
        var rounds = 0;
        while (rounds < MaxRounds && variables.FindAll(Widen).Count > 0) rounds++;
        if (rounds == MaxRounds || variables.Any(variable => variable.Kind == Kind.None)) variables.ForEach(each => each.Kind = Kind.Mixed);
    }

    public static bool IsInt(double number) => BitConverter.DoubleToInt64Bits((int)number) == BitConverter.DoubleToInt64Bits(number);

    /// <summary>A BigInt with a number throws, so one operand that is a number decides, except for <c>+</c>.</summary>
    public static Kind OfArithmetic(Operator op, Kind left, Kind right)
    {
        if (op == Operator.UnsignedRightShift) return Kind.Number;
        if (left == Kind.None || right == Kind.None) return Kind.None;
        var isNumber = op == Operator.Addition ? left.IsNumeric() && right.IsNumeric() : left.IsNumeric() || right.IsNumeric();
        return !isNumber ? Kind.Mixed : op.IsBitwise() ? Kind.Int : Kind.Number;
    }

    public Kind Of(Node node) => node switch
    {
        _ when _unit.Checkpoints.AsCheck(node) is var (value, _) => Of(value),
        _ when node.IsLeftToInterpreter() => Kind.Boxed,
        NumericLiteral number => IsInt(number.Value) ? Kind.Int : Kind.Number,
        BooleanLiteral => Kind.Bool,
        Identifier name => _unit.Variables.GetValueOrDefault(name)?.Kind ?? Kind.Boxed,
        UnaryExpression unary => OfUnary(unary),
        LogicalExpression logical => Of(logical.Left).With(Of(logical.Right)),
        BinaryExpression { Operator: Operator.Addition } when GrowthRules.IsText(node) => Kind.Boxed,
        BinaryExpression binary when binary.Operator.IsArithmetic() => OfArithmetic(binary.Operator, Of(binary.Left), Of(binary.Right)),
        BinaryExpression => Kind.Bool,
        AssignmentExpression assignment => OfAssignment(assignment),
        ConditionalExpression choice => Of(choice.Consequent).With(Of(choice.Alternate)),
        SequenceExpression sequence => Of(sequence.Expressions[^1]),
        _ => _unit.Checkpoints.AsComparison(node) is null ? Kind.Boxed : Kind.Bool,
    };

    /// <summary>True if a number may come from it with no object: out of a typed array, an environment or a shortcut.</summary>
    public bool MayBeUnboxed(Node node) => node switch
    {
        Identifier name => _unit.Variables.GetValueOrDefault(name)?.IsShared ?? !name.IsUndefined(),
        MemberExpression { Computed: true } member => member.FixedName() is null,
        CallExpression call => call.MayTakeShortcut(),
        _ => false,
    };

    private bool Widen(Variable variable)
    {
        var before = variable.Kind;
        foreach (var store in variable.Stores)
        {
            var value = store is AssignmentExpression { Operator: Operator.Assignment } plain ? plain.Right : store;
            var kind = value is null ? Kind.Boxed : variable.IsOperand && MayBeUnboxed(value) ? Kind.Mixed : Of(value);
            variable.Kind = variable.Kind.With(kind);
        }

        return variable.Kind != before;
    }

    private Kind OfUnary(UnaryExpression unary) => unary.Operator switch
    {
        Operator.LogicalNot or Operator.Delete => Kind.Bool,
        Operator.TypeOf or Operator.Void => Kind.Boxed,
        Operator.UnaryPlus => Kind.Number,
        Operator.UnaryNegation when unary.Argument is NumericLiteral number && IsInt(-number.Value) => Kind.Int,
        _ => Of(unary.Argument) is var kind && kind == Kind.None ? Kind.None
            : !kind.IsNumeric() ? Kind.Mixed
            : unary.Operator == Operator.BitwiseNot ? Kind.Int
            : Kind.Number,
    };

    private Kind OfAssignment(AssignmentExpression assignment) => assignment.Operator.Applied() switch
    {
        Operator.Assignment => assignment.Left is DestructuringPattern ? Kind.Boxed : Of(assignment.Right),
        var op when op.IsLogical() => Of(assignment.Left).With(Of(assignment.Right)),
        var op => OfArithmetic(op, Of(assignment.Left), Of(assignment.Right)),
    };
}
