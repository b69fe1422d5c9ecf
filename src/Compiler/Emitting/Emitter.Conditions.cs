using System.Reflection.Emit;
using Acornima;
using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

// Comparisons and tests, as branches.
internal sealed partial class Emitter
{
    /// <summary>Goes to the target if the expression's truth is <paramref name="when"/>.</summary>
    private void Branch(Node node, bool when, Label target)
    {
        switch (node)
        {
            case UnaryExpression { Operator: Operator.LogicalNot } not:
                Branch(not.Argument, !when, target);
                break;
            case LogicalExpression { Operator: not Operator.NullishCoalescing } logical:
                var (decides, decided) = (logical.Operator == Operator.LogicalOr, _il.NewLabel());
                Branch(logical.Left, decides, decides == when ? target : decided);
                Branch(logical.Right, when, target);
                _il.Mark(decided);
                break;
            case NonLogicalBinaryExpression { Operator: not (Operator.In or Operator.InstanceOf) } binary
                when !binary.Operator.IsArithmetic():
                Comparison(binary, when, target);
                break;
            case CallExpression call when _unit.Checkpoints.AsComparison(call) is { } op:
                var outer = _position;
                _position = call;
                Order(op, call, call.Arguments[0], call.Arguments[1], when, target);
                _position = outer;
                break;
            default:
                _il.Truth(Value(node, Kind.Bool));
                _il.BranchIf(when, target);
                break;
        }
    }

    private Kind Condition(Node node)
    {
        var (otherwise, end) = (_il.NewLabel(), _il.NewLabel());
        Branch(node, when: false, otherwise);
        _il.Bool(true);
        _il.Goto(end);
        _il.Mark(otherwise);
        _il.Bool(false);
        _il.Mark(end);
        return Kind.Bool;
    }

    private Kind Membership(BinaryExpression test)
    {
        Emit(test.Left, Kind.Boxed);
        Emit(test.Right, Kind.Boxed);
        CallAt(test.Operator == Operator.In ? Operators.IsIn : Operators.IsInstance, SiteOf(test));
        return Kind.Bool;
    }

    private void Comparison(BinaryExpression binary, bool when, Label target)
    {
        var (op, left, right) = (binary.Operator, binary.Left, binary.Right);
        var whenEqual = when == op is Operator.Equality or Operator.StrictEquality;
        if (op is Operator.StrictEquality or Operator.StrictInequality)
        {
            StrictEquality(left, right, whenEqual, target);
        }
        else if (op is Operator.Equality or Operator.Inequality && IsTypeTest(left, right))
        {
            StrictEquality(left, right, whenEqual, target);
        }
        else if (op is Operator.Equality or Operator.Inequality && (IsNothing(left) || IsNothing(right)))
        {
            Emit(IsNothing(right) ? left : right, Kind.Boxed);
            _il.Call(Values.IsNullish);
            _il.BranchIf(whenEqual, target);
        }
        else
        {
            Order(op, binary, left, right, when, target);
        }
    }

    private static bool IsUndefined(Node node) =>
        node.IsUndefined() || node is UnaryExpression { Operator: Operator.Void, Argument: NumericLiteral };

    private static bool IsNothing(Node node) => node is NullLiteral || IsUndefined(node);

    private static bool IsTypeTest(Node left, Node right) =>
        left is UnaryExpression { Operator: Operator.TypeOf } && right is StringLiteral;

    private void StrictEquality(Node left, Node right, bool when, Label target)
    {
        if (IsNothing(left) || left is StringLiteral) (left, right) = (right, left);
        if (IsTypeTest(left, right))
        {
            Emit(left, Kind.Boxed);
            Constant(Values.TypeNamed(((StringLiteral)right).Value));
            _il.Branch(when ? OpCodes.Beq : OpCodes.Bne_Un, target);
            return;
        }

        var subject = KeepForComparing(left);
        BranchIfSame(subject, right, when, target);
        _il.Free(subject);
    }

    private Operand KeepForComparing(Node node) => _il.Keep(Value(node, Kind.Boxed));

    private void BranchIfSame(Operand left, Node other, bool when, Label target)
    {
        if (IsNothing(other))
        {
            _il.Load(left, Kind.Boxed);
            _il.Call(other is NullLiteral ? Values.IsNull : Values.IsUndefined);
            _il.BranchIf(when, target);
            return;
        }

        var right = KeepForComparing(other);
        var areAlike = left.Kind == right.Kind && left.Kind is Kind.Int or Kind.Bool;
        var kind = areAlike ? left.Kind
            : left.Kind.IsNumeric() || right.Kind.IsNumeric() ? Kind.Number
            : left.Kind.With(right.Kind);
        _il.Load(left, kind);
        _il.Load(right, kind);
        _il.Free(right);
        if (kind is Kind.Boxed or Kind.Mixed)
        {
            CallAt(kind == Kind.Boxed ? Operators.IsSame : Operators.IsSameMixed, SiteOf(other));
            _il.BranchIf(when, target);
        }
        else
        {
            _il.Branch(when ? OpCodes.Beq : OpCodes.Bne_Un, target);
        }
    }

    /// <summary>The comparisons that convert their operands. The node is the operator, or the checkpoint that stands for it.</summary>
    private void Order(Operator op, Node node, Node leftNode, Node rightNode, bool when, Label target)
    {
        var left = KeepNumeric(leftNode);
        var right = KeepNumeric(rightNode);
        var (slow, end) = (_il.NewLabel(), _il.NewLabel());
        var kind = left.Kind == Kind.Int && right.Kind == Kind.Int ? Kind.Int : Kind.Number;
        BranchUnlessNumbers(left, right, slow);
        _il.Load(left, kind);
        _il.Load(right, kind);
        _il.Branch(BranchFor(op), when ? target : end);
        _il.Goto(when ? end : target);
        _il.Mark(slow);
        if (left.Kind == Kind.Mixed || right.Kind == Kind.Mixed)
        {
            var cell = node is CallExpression call ? CellOf(((Identifier)call.Callee).Name) : 0;
            _il.Load(left, Kind.Mixed);
            _il.Load(right, Kind.Mixed);
            var site = new Site(node, _position) { Operator = op, Cell = cell };
            CallAt(node is CallExpression ? CheckpointCalls.Compare : Operators.Compare, site);
            _il.BranchIf(when, target);
        }

        _il.Mark(end);
        _il.Free(left, right);
    }

    private static OpCode BranchFor(Operator op) => op switch
    {
        Operator.LessThan => OpCodes.Blt,
        Operator.GreaterThan => OpCodes.Bgt,
        Operator.LessThanOrEqual => OpCodes.Ble,
        Operator.GreaterThanOrEqual => OpCodes.Bge,
        Operator.Equality => OpCodes.Beq,
        _ => OpCodes.Bne_Un,
    };
}
