using System.Reflection.Emit;
using Acornima;
using Acornima.Ast;

namespace Jailed.Compiler;

// =, the compound assignments, ++ and --.
internal sealed partial class Emitter
{
    private Kind Assignment(AssignmentExpression assignment, Kind wanted)
    {
        if (assignment.Operator != Operator.Assignment) return Compound(assignment);
        switch (assignment.Left)
        {
            case Identifier name:
                return StoreAndKeep(name, null, NamedValue(assignment.Right, NameGivenBy(assignment), KindFor(name)));
            case MemberExpression member:
                var isNamed = member.FixedName() is not null;
                var access = isNamed && !MaySuspend ? DirectAccess(member) : Reference(member);
                var kind = Value(assignment.Right, isNamed || wanted == Kind.Boxed ? Kind.Boxed : Kind.Mixed);
                _position = member;
                return StoreAndKeep(member, access, kind);
            default:
                Emit(assignment.Right, Kind.Boxed);
                var source = _il.Keep(Kind.Boxed);
                Bind(assignment.Left, Binding.Assignment, () => _il.Load(source.Local));
                _il.Load(source.Local);
                _il.Free(source);
                return Kind.Boxed;
        }
    }

    /// <summary>A name in parentheses gives a function no name.</summary>
    private static string? NameGivenBy(AssignmentExpression assignment) =>
        assignment.Left is Identifier name && name.Start == assignment.Start ? name.Name : null;

    private Kind Compound(AssignmentExpression assignment)
    {
        var (target, op) = (assignment.Left, assignment.Operator.Applied());
        var access = AccessTo(target);
        if (!op.IsLogical())
        {
            var left = KeepNumeric(Current(target, access, Kind.Mixed));
            return StoreAndKeep(target, access, Apply(assignment.Operator, assignment, left, KeepNumeric(assignment.Right)));
        }

        var kind = _kinds.Of(assignment);
        _il.Convert(Current(target, access, kind), kind);
        return Unless(op, kind, () =>
        {
            var given = NamedValue(assignment.Right, NameGivenBy(assignment), kind);
            _il.Convert(StoreAndKeep(target, access, given), kind);
        });
    }

    private Kind Update(UpdateExpression update, Kind wanted)
    {
        var access = AccessTo(update.Argument);
        var before = KeepNumeric(Current(update.Argument, access, Kind.Mixed));
        var kind = StoreAndKeep(update.Argument, access, ApplyUnary(update.Operator, update, before));

        // Jint converts an object a second time, whether or not the result is used.
        if (!update.Prefix && (wanted != Kind.None || before.Kind == Kind.Mixed))
        {
            _il.Emit(OpCodes.Pop);
            kind = ApplyUnary(Operator.Unknown, update, before);
        }

        _il.Free(before);
        return kind;
    }

    /// <summary>Null for a variable.</summary>
    private Access? AccessTo(Node target) => target is MemberExpression member ? SettledReference(member) : null;

    private Kind Current(Node target, Access? access, Kind wanted) =>
        access is null ? Read((Identifier)target, wanted, Operator.Assignment) : Get(access, wanted, isReference: true);

    /// <summary>Stores the value that is on the stack, and leaves it there. It frees the member's operands.</summary>
    private Kind StoreAndKeep(Node target, Access? access, Kind kind)
    {
        var value = _il.Keep(kind);
        if (access is null)
        {
            _il.Load(value.Local);
            Assign((Identifier)target, kind);
        }
        else
        {
            Set(access, value);
            Free(access);
        }

        _il.Load(value.Local);
        _il.Free(value);
        return kind;
    }
}
