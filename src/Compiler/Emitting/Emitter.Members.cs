using System.Reflection.Emit;
using Acornima;
using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

// Properties and optional chains. The interpreter reads a member directly or by way of a reference, at different positions.
internal sealed partial class Emitter
{
    /// <summary>Where a <c>?.</c> goes when it finds nothing. The stack is then as it was at the start of the chain.</summary>
    private Label _endOfChain;

    /// <summary>In an async function or a generator, the interpreter takes fewer shortcuts.</summary>
    private bool MaySuspend => _unit.Function.Async || _unit.Function.Generator;

    private Kind Member(MemberExpression member, Kind wanted)
    {
        var isDirect = IsDirect(member) && (member.FixedName() is not null || (member.Computed && !MaySuspend));
        var access = isDirect ? DirectAccess(member) : Reference(member);
        if (isDirect) _position = member;
        var kind = Get(access, wanted, isReference: false);
        Free(access);
        return kind;
    }

    private static bool IsDirect(MemberExpression member) => member.Object is not Super && !member.MayBeSkipped();

    private Access DirectAccess(MemberExpression member)
    {
        Emit(member.Object, Kind.Boxed);
        return WithKey(member, _il.Keep(Kind.Boxed));
    }

    private Access Reference(MemberExpression member)
    {
        var outer = _position;
        _position = member;
        if (member.Object is Super) Call(Scopes.This, SiteOf(member));
        else if (member.Object is Identifier or ThisExpression) Emit(member.Object, Kind.Boxed);
        else _il.Convert(ReadReference(member.Object, Kind.Boxed), Kind.Boxed);

        var target = _il.Keep(Kind.Boxed);
        if (member.Optional) SkipChainIfNullish(target);
        var access = WithKey(member, target);
        _position = outer;
        return access;
    }

    private Access WithKey(MemberExpression member, Operand target)
    {
        if (member.FixedName() is not null) return new(member, target, null);
        if (member.Property is PrivateIdentifier name)
        {
            CallAt(Properties.PrivateName, new(member, _position) { Name = name.Name });
            return new(member, target, KeepNumeric(Kind.Boxed));
        }

        return new(member, target, KeepNumeric(member.Property));
    }

    /// <summary>Evaluates any expression as an operator does that could take a reference. The position stays.</summary>
    private Kind ReadReference(Node node, Kind wanted, Operator user = Operator.Unknown)
    {
        if (node is Identifier name) return Read(name, wanted, user);
        if (node is MemberExpression member && !member.IsLeftToInterpreter())
        {
            var access = Reference(member);
            var read = Get(access, wanted, isReference: true);
            Free(access);
            return read;
        }

        var outer = _position;
        var kind = Value(node, wanted);
        _position = outer;
        return kind;
    }

    private Kind Get(Access access, Kind wanted, bool isReference)
    {
        _il.Load(access.Target.Local);
        if (access.Key is { } key)
        {
            _il.Load(key, Kind.Mixed);
            CallAt(wanted == Kind.Mixed ? Elements.GetMixed : Elements.Get, new(access.Member, _position) { IsReference = isReference });
            return wanted == Kind.Mixed ? Kind.Mixed : Kind.Boxed;
        }

        var site = new Site(access.Member, _position) { Name = access.Member.FixedName()!, IsReference = isReference };
        if (access.Member.Object is Super) return Call(Properties.GetOfSuper, site);
        return Call(site.Name == "length" ? Properties.GetLength : Properties.Get, site);
    }

    private void Set(Access access, Operand value)
    {
        _il.Load(access.Target.Local);
        if (access.Key is { } key)
        {
            _il.Load(key, Kind.Mixed);
            _il.Load(value, Kind.Mixed);
            CallAt(Elements.Set, SiteOf(access.Member));
            return;
        }

        _il.Load(value, Kind.Boxed);
        CallAt(Properties.Set, new(access.Member, _position) { Name = access.Member.FixedName()! });
    }

    /// <summary>For an operator that reads a member and then writes it.</summary>
    private Access SettledReference(MemberExpression member)
    {
        var access = Reference(member);
        if (access.Key is not { Kind: Kind.Mixed } key) return access;
        _il.Load(access.Target.Local);
        _il.Load(key.Local);
        CallAt(Elements.SettleKey, SiteOf(member));
        _il.Store(key.Local);
        return access;
    }

    private Kind Delete(MemberExpression member)
    {
        var access = Reference(member);
        _il.Load(access.Target.Local);
        if (access.Key is { } key) _il.Load(key, Kind.Boxed);
        else Constant(member.FixedName());
        CallAt(Properties.Delete, SiteOf(member));
        Free(access);
        return Kind.Bool;
    }

    private Kind Chain(ChainExpression chain)
    {
        var (outer, end) = (_endOfChain, _il.NewLabel());
        _endOfChain = _il.NewLabel();
        Emit(chain.Expression, Kind.Boxed);
        _il.Goto(end);
        _il.Mark(_endOfChain);
        Undefined();
        _il.Mark(end);
        _endOfChain = outer;
        return Kind.Boxed;
    }

    private void SkipChainIfNullish(Operand value)
    {
        _il.Load(value.Local);
        _il.Call(Values.IsNullish);
        _il.BranchIf(true, _endOfChain);
    }

    private void Free(Access access) => _il.Free(access.Target, access.Key);

    /// <summary>A member whose object and key are evaluated. It has no key if its name is fixed.</summary>
    private sealed record Access(MemberExpression Member, Operand Target, Operand? Key);
}
