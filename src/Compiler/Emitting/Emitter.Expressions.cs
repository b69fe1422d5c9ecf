using System.Reflection.Emit;
using Acornima;
using Acornima.Ast;
using Jailed.Engines;
using Jint.Native;

namespace Jailed.Compiler;

// Chooses the code for an expression, and has those that choose between values.
internal sealed partial class Emitter
{
    private void Emit(Node node, Kind kind) => _il.Convert(Value(node, kind), kind);

    private void Discard(Node node)
    {
        Value(node, Kind.None);
        _il.Emit(OpCodes.Pop);
    }

    /// <summary>Leaves the value on the stack, and says how it is held.</summary>
    /// <param name="node">An expression.</param>
    /// <param name="wanted">A hint. With <see cref="Kind.None"/>, the value is not used and may be wrong.</param>
    private Kind Value(Node node, Kind wanted)
    {
        var outer = _position;
        if (Positions.IsTakenBy(node)) _position = node;
        var kind = node switch
        {
            _ when _unit.Checkpoints.AsCheck(node) is var (value, call) => Checked(value, call, wanted),
            _ when node.IsLeftToInterpreter() => Interpret(node, null),
            Identifier name => Read(name, wanted),
            Literal or TemplateLiteral => LiteralValue(node),
            ThisExpression => Call(Scopes.This, SiteOf(node)),
            MetaProperty => NewTarget(),
            MemberExpression member => Member(member, wanted),
            ChainExpression chain => Chain(chain),
            CallExpression when _unit.Checkpoints.AsComparison(node) is not null => Condition(node),
            CallExpression call => Call(call),
            NewExpression creation => New(creation),
            AssignmentExpression assignment => Assignment(assignment, wanted),
            UpdateExpression update => Update(update, wanted),
            UnaryExpression unary => Unary(unary),
            LogicalExpression logical => Logical(logical, wanted),
            BinaryExpression { Operator: Operator.In or Operator.InstanceOf } test => Membership(test),
            BinaryExpression binary => binary.Operator.IsArithmetic() ? Arithmetic(binary) : Condition(binary),
            ConditionalExpression choice => Conditional(choice, wanted),
            SequenceExpression sequence => Sequence(sequence, wanted),
            ArrayExpression array => Array(array),
            ObjectExpression literal => Object(literal),
            YieldExpression yield => Yield(yield),
            IFunction => Function(node, null),
            _ => throw new NotSupportedException($"{node.Type} cannot be compiled."),
        };
        if (Positions.IsRestoredBy(node)) _position = outer;
        return kind;
    }

    /// <summary>For a helper that gives any value.</summary>
    private Kind Call(Delegate helper, Site site)
    {
        CallAt(helper, site);
        return Kind.Boxed;
    }

    private Kind Undefined()
    {
        _il.Call(Values.Undefined);
        return Kind.Boxed;
    }

    private Kind NewTarget()
    {
        CallWithFrame(Scopes.NewTarget);
        return Kind.Boxed;
    }

    private Kind LiteralValue(Node node)
    {
        switch (node)
        {
            case NumericLiteral number: return Number(number.Value);
            case BooleanLiteral truth: _il.Bool(truth.Value); return Kind.Bool;
            case StringLiteral text: Constant(text.Value); break;
            case TemplateLiteral template: Constant(template.Quasis[0].Value.Cooked); break;
            case BigIntLiteral whole: Constant(new JsBigInt(whole.Value)); break;
            default: _il.Call(Values.Null); break;
        }

        return Kind.Boxed;
    }

    private Kind Number(double value)
    {
        if (KindInference.IsInt(value)) _il.Int((int)value);
        else _il.Number(value);
        return KindInference.IsInt(value) ? Kind.Int : Kind.Number;
    }

    private Kind Checked(Node value, CallExpression call, Kind wanted)
    {
        var kind = Value(value, wanted == Kind.None ? Kind.Mixed : wanted);
        if (!kind.IsObject()) return kind;
        var result = _il.Keep(kind);
        var done = _il.NewLabel();
        _il.LoadObject(result);
        _il.BranchIf(false, done);
        _il.LoadObject(result);
        CallAt(CheckpointCalls.Check, new(call, _position) { Cell = CellOf(((Identifier)call.Callee).Name) });
        _il.Mark(done);
        _il.Load(result.Local);
        _il.Free(result);
        return kind;
    }

    /// <summary>The kind in which the alternatives of an expression meet. Boxing early saves work if it is boxed next.</summary>
    private Kind MeetingKind(Node node, Kind wanted) => _kinds.Of(node) is var kind && wanted == Kind.Boxed ? wanted : kind;

    private Kind Conditional(ConditionalExpression choice, Kind wanted)
    {
        var (otherwise, end, kind) = (_il.NewLabel(), _il.NewLabel(), MeetingKind(choice, wanted));
        Branch(choice.Test, when: false, otherwise);
        var afterTest = _position;
        Emit(choice.Consequent, kind);
        _il.Goto(end);
        _il.Mark(otherwise);
        _position = afterTest;
        Emit(choice.Alternate, kind);
        _il.Mark(end);
        return kind;
    }

    private Kind Logical(LogicalExpression logical, Kind wanted)
    {
        var kind = MeetingKind(logical, wanted);
        Emit(logical.Left, kind);
        return Unless(logical.Operator, kind, () => Emit(logical.Right, kind));
    }

    /// <summary>Keeps the value on the stack if it decides a logical operator, and otherwise replaces it.</summary>
    private Kind Unless(Operator op, Kind kind, Action otherwise)
    {
        var end = _il.NewLabel();
        _il.Emit(OpCodes.Dup);
        if (op == Operator.NullishCoalescing)
        {
            _il.Convert(kind, Kind.Boxed);
            _il.Call(Values.IsNullish);
        }
        else
        {
            _il.Truth(kind);
        }

        _il.BranchIf(op == Operator.LogicalOr, end);
        _il.Emit(OpCodes.Pop);
        otherwise();
        _il.Mark(end);
        return kind;
    }

    private Kind Sequence(SequenceExpression sequence, Kind wanted)
    {
        foreach (var effect in sequence.Expressions.SkipLast(1)) Discard(effect);
        return Value(sequence.Expressions[^1], wanted);
    }
}
