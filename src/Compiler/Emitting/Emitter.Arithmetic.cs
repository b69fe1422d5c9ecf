using System.Reflection.Emit;
using Acornima;
using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

// Operators on numbers. Each computes with doubles or ints, and calls Jint's own operation when it meets a NaN.
internal sealed partial class Emitter
{
    private Kind Arithmetic(BinaryExpression binary)
    {
        var neverAddsNumbers = _kinds.Of(binary) == Kind.Boxed;
        if (neverAddsNumbers)
        {
            _il.Convert(LeftOperand(binary, Kind.Boxed), Kind.Boxed);
            Emit(binary.Right, Kind.Boxed);
            return Call(Operators.Add, SiteOf(binary));
        }

        var left = KeepNumeric(LeftOperand(binary, Kind.Mixed));
        return Apply(binary.Operator, binary, left, KeepNumeric(binary.Right));
    }

    /// <summary>To the interpreter, <c>a + b + c</c> is one operation, so <c>a + b</c> has no position of its own.</summary>
    private Kind LeftOperand(BinaryExpression binary, Kind wanted) =>
        binary is { Operator: Operator.Addition, Left: BinaryExpression { Operator: Operator.Addition } start }
            ? Arithmetic(start)
            : Value(binary.Left, wanted);

    /// <summary>Gives an operand of the kind Int, Number or Mixed.</summary>
    private Operand KeepNumeric(Node node) => KeepNumeric(Value(node, Kind.Mixed));

    private Operand KeepNumeric(Kind kind)
    {
        if (kind.IsNumeric()) return _il.Keep(kind);
        _il.Convert(kind, Kind.Mixed);
        return _il.Keep(Kind.Mixed);
    }

    /// <summary>It frees its operands.</summary>
    private Kind Apply(Operator written, Node node, Operand left, Operand right)
    {
        var op = written.Applied();
        var kind = KindInference.OfArithmetic(op, left.Kind, right.Kind);
        var (slow, end) = (_il.NewLabel(), _il.NewLabel());
        var hasSlowPath = op == Operator.Exponentiation || left.Kind == Kind.Mixed || right.Kind == Kind.Mixed;
        if (op != Operator.Exponentiation)
        {
            BranchUnlessNumbers(left, right, slow);
            _il.Convert(op.IsBitwise() ? OnBits(op, left, right) : OnNumbers(op, left, right), kind);
            _il.Goto(end);
        }

        _il.Mark(slow);
        if (hasSlowPath)
        {
            _il.Load(left, Kind.Mixed);
            _il.Load(right, Kind.Mixed);
            CallAt(Operators.Apply, new(node, _position) { Operator = written == Operator.AdditionAssignment ? written : op });
            _il.Convert(Kind.Mixed, kind);
        }

        _il.Mark(end);
        _il.Free(left, right);
        return kind;
    }

    private void BranchUnlessNumbers(Operand left, Operand right, Label slow)
    {
        if (left.Kind == Kind.Mixed) _il.BranchIfNaN(left, slow);
        if (right.Kind == Kind.Mixed) _il.BranchIfNaN(right, slow);
    }

    private Kind OnNumbers(Operator op, Operand left, Operand right)
    {
        _il.LoadNumber(left);
        _il.LoadNumber(right);
        switch (op)
        {
            case Operator.Addition: _il.Emit(OpCodes.Add); break;
            case Operator.Subtraction: _il.Emit(OpCodes.Sub); break;
            case Operator.Multiplication: _il.Emit(OpCodes.Mul); break;
            case Operator.Division: _il.Emit(OpCodes.Div); break;
            default: _il.Call(Values.Remainder); break;
        }

        return Kind.Number;
    }

    private Kind OnBits(Operator op, Operand left, Operand right)
    {
        _il.Load(left, Kind.Int);
        _il.Load(right, Kind.Int);
        if (op is Operator.LeftShift or Operator.RightShift or Operator.UnsignedRightShift)
        {
            _il.Int(31);
            _il.Emit(OpCodes.And);
        }

        _il.Emit(op switch
        {
            Operator.BitwiseAnd => OpCodes.And,
            Operator.BitwiseOr => OpCodes.Or,
            Operator.BitwiseXor => OpCodes.Xor,
            Operator.LeftShift => OpCodes.Shl,
            Operator.RightShift => OpCodes.Shr,
            _ => OpCodes.Shr_Un,
        });
        if (op != Operator.UnsignedRightShift) return Kind.Int;
        _il.Emit(OpCodes.Conv_U8);
        _il.Emit(OpCodes.Conv_R8);
        return Kind.Number;
    }

    private Kind Unary(UnaryExpression unary)
    {
        switch (unary.Operator, unary.Argument)
        {
            case (Operator.LogicalNot, var negated):
                _il.Truth(Value(negated, Kind.Bool));
                _il.Int(0);
                _il.Emit(OpCodes.Ceq);
                return Kind.Bool;
            case (Operator.Void, var ignored):
                Discard(ignored);
                return Undefined();
            case (Operator.TypeOf, var subject):
                _il.Convert(ReadReference(subject, Kind.Boxed, Operator.TypeOf), Kind.Boxed);
                _il.Call(Values.TypeOf);
                return Kind.Boxed;
            case (Operator.Delete, MemberExpression member):
                return Delete(member);
            case (Operator.UnaryNegation, NumericLiteral number):
                return Number(-number.Value);
            default:
                var operand = KeepNumeric(unary.Argument);
                var kind = ApplyUnary(unary.Operator, unary, operand);
                _il.Free(operand);
                return kind;
        }
    }

    /// <summary>With <see cref="Operator.Unknown"/>, it gives the operand as a number or a BigInt.</summary>
    private Kind ApplyUnary(Operator op, Node node, Operand operand)
    {
        var (slow, end) = (_il.NewLabel(), _il.NewLabel());
        var computed = op == Operator.BitwiseNot ? Kind.Int : Kind.Number;
        var kind = operand.Kind == Kind.Mixed && op != Operator.UnaryPlus ? Kind.Mixed : computed;
        if (operand.Kind == Kind.Mixed) _il.BranchIfNaN(operand, slow);
        _il.Load(operand, computed);
        if (op is Operator.Increment or Operator.Decrement)
        {
            _il.Number(op == Operator.Increment ? 1 : -1);
            _il.Emit(OpCodes.Add);
        }

        if (op is Operator.BitwiseNot or Operator.UnaryNegation) _il.Emit(op == Operator.BitwiseNot ? OpCodes.Not : OpCodes.Neg);
        if (operand.Kind != Kind.Mixed) return kind;
        _il.Convert(computed, kind);
        _il.Goto(end);
        _il.Mark(slow);
        _il.Load(operand.Local);
        CallAt(Operators.ApplyUnary, new(node, _position) { Operator = op });
        _il.Convert(Kind.Mixed, kind);
        _il.Mark(end);
        return kind;
    }
}
