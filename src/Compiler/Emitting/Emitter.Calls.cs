using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

// Calls, new and super().
internal sealed partial class Emitter
{
    private static readonly Delegate[] CallsByCount = [Calls.With0, Calls.With1, Calls.With2, Calls.With3, Calls.With4];

    private Kind Call(CallExpression call)
    {
        if (call.Callee is Super)
        {
            CallWithFrame(Constructors.Parent);
            Items(call.Arguments);
            return Call(Constructors.Super, SiteOf(call));
        }

        Callee(call);
        if (call.MayTakeShortcut())
        {
            foreach (var argument in call.Arguments) Emit(argument, Kind.Mixed);
            CallAt(call.Arguments.Count == 1 ? Shortcuts.With1 : Shortcuts.With2, SiteOf(call));
            return Kind.Mixed;
        }

        if (call.Arguments.Count >= CallsByCount.Length || call.Arguments.Any(argument => argument is SpreadElement))
        {
            Items(call.Arguments);
            return Call(Calls.WithList, SiteOf(call));
        }

        foreach (var argument in call.Arguments) Emit(argument, Kind.Boxed);
        return Call(CallsByCount[call.Arguments.Count], SiteOf(call));
    }

    /// <summary>Leaves the function and its <c>this</c> on the stack.</summary>
    private void Callee(CallExpression call)
    {
        var access = call.Callee is MemberExpression member ? MethodAccess(member) : null;
        _il.Convert(access is null ? ReadReference(call.Callee, Kind.Boxed) : Get(access, Kind.Boxed, isReference: true), Kind.Boxed);
        if (call.Optional)
        {
            var function = _il.Keep(Kind.Boxed);
            SkipChainIfNullish(function);
            _il.Load(function.Local);
            _il.Free(function);
        }

        if (access is null)
        {
            Undefined();
            return;
        }

        _il.Load(access.Target.Local);
        Free(access);
    }

    private Access MethodAccess(MemberExpression member)
    {
        if (member is not { Object: Identifier or ThisExpression, Optional: false } || member.FixedName() is null) return Reference(member);
        var access = DirectAccess(member);
        _position = member;
        return access;
    }

    private Kind New(NewExpression creation)
    {
        Emit(creation.Callee, Kind.Boxed);
        Items(creation.Arguments);
        _position = creation;
        return Call(Constructors.New, SiteOf(creation));
    }
}
