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
        var place = isDirect ? DirectPlace(member) : Reference(member);
        if (isDirect) _position = member;
        var kind = Get(place, wanted, isReference: false);
        Free(place);
        return kind;
    }

    private static bool IsDirect(MemberExpression member) => member.Object is not Super && !member.MayBeSkipped();

    private Place DirectPlace(MemberExpression member)
    {
        Emit(member.Object, Kind.Boxed);
        return WithKey(member, _il.Keep(Kind.Boxed));
    }

    private Place Reference(MemberExpression member)
    {
        var outer = _position;
        _position = member;
        if (member.Object is Super) Call(Scopes.This, SiteOf(member));
        else if (member.Object is Identifier or ThisExpression) Emit(member.Object, Kind.Boxed);
        else _il.Convert(ReadReference(member.Object, Kind.Boxed), Kind.Boxed);

        var target = _il.Keep(Kind.Boxed);
        if (member.Optional) SkipChainIfNullish(target);
        var place = WithKey(member, target);
        _position = outer;
        return place;
    }

    private Place WithKey(MemberExpression member, Operand target)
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
            var place = Reference(member);
            var read = Get(place, wanted, isReference: true);
            Free(place);
            return read;
        }

        var outer = _position;
        var kind = Value(node, wanted);
        _position = outer;
        return kind;
    }

    private Kind Get(Place place, Kind wanted, bool isReference)
    {
        _il.Load(place.Target.Local);
        if (place.Key is { } key)
        {
            _il.Load(key, Kind.Mixed);
            CallAt(wanted == Kind.Mixed ? Elements.GetMixed : Elements.Get, new(place.Member, _position) { IsReference = isReference });
            return wanted == Kind.Mixed ? Kind.Mixed : Kind.Boxed;
        }

        var site = new Site(place.Member, _position) { Name = place.Member.FixedName()!, IsReference = isReference };
        return Call(place.Member.Object is Super ? Properties.GetOfSuper : site.Name == "length" ? Properties.GetLength : Properties.Get, site);
    }

    private void Set(Place place, Operand value)
    {
        _il.Load(place.Target.Local);
        if (place.Key is { } key)
        {
            _il.Load(key, Kind.Mixed);
            _il.Load(value, Kind.Mixed);
            CallAt(Elements.Set, SiteOf(place.Member));
            return;
        }

        _il.Load(value, Kind.Boxed);
        CallAt(Properties.Set, new(place.Member, _position) { Name = place.Member.FixedName()! });
    }

    /// <summary>For an operator that reads a place and then writes it.</summary>
    private Place SettledReference(MemberExpression member)
    {
        var place = Reference(member);
        if (place.Key is not { Kind: Kind.Mixed } key) return place;
        _il.Load(place.Target.Local);
        _il.Load(key.Local);
        CallAt(Elements.SettleKey, SiteOf(member));
        _il.Store(key.Local);
        return place;
    }

    private Kind Delete(MemberExpression member)
    {
        var place = Reference(member);
        _il.Load(place.Target.Local);
        if (place.Key is { } key) _il.Load(key, Kind.Boxed);
        else Constant(member.FixedName());
        CallAt(Properties.Delete, SiteOf(member));
        Free(place);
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

    private void Free(Place place) => _il.Free(place.Target, place.Key);

    /// <summary>A member whose object and key are evaluated. It has no key if its name is fixed.</summary>
    private sealed record Place(MemberExpression Member, Operand Target, Operand? Key);
}
