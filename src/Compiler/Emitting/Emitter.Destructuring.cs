using System.Reflection.Emit;
using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

// Destructuring, in declarations, parameters and assignments.
internal sealed partial class Emitter
{
    private enum Binding
    {
        Assignment,
        Lexical,
    }

    private static Binding BindingOf(VariableDeclaration declaration) =>
        declaration.Kind == VariableDeclarationKind.Var ? Binding.Assignment : Binding.Lexical;

    /// <summary>A member's object is evaluated before its value is fetched, which is why that is a callback.</summary>
    private void Bind(Node target, Binding binding, Action fetch)
    {
        switch (target)
        {
            case Identifier name:
                fetch();
                BindName(name, binding, Kind.Boxed);
                break;
            case AssignmentPattern withDefault:
                Bind(withDefault.Left, binding, () => FetchOrDefault(withDefault, fetch));
                break;
            case MemberExpression member:
                var access = Reference(member);
                fetch();
                StoreAndKeep(member, access, Kind.Boxed);
                _il.Emit(OpCodes.Pop);
                break;
            case ArrayPattern pattern:
                fetch();
                BindItems(pattern, binding);
                break;
            default:
                fetch();
                BindProperties((ObjectPattern)target, binding);
                break;
        }
    }

    private void BindName(Identifier name, Binding binding, Kind kind)
    {
        if (binding == Binding.Assignment) Assign(name, kind);
        else Initialize(_unit.Variables[name], kind);
    }

    private void FetchOrDefault(AssignmentPattern pattern, Action fetch)
    {
        var (end, position) = (_il.NewLabel(), _position);
        fetch();
        _il.Emit(OpCodes.Dup);
        _il.Call(Values.IsUndefined);
        _il.BranchIf(false, end);
        _il.Emit(OpCodes.Pop);
        Emit(pattern.Right, Kind.Boxed);
        if (pattern.Left is Identifier name && pattern.Right.IsAnonymousDefinition())
        {
            CallAt(InnerCode.Name, new(pattern, _position) { Name = name.Name });
        }

        _il.Mark(end);
        _position = position;
    }

    private void BindItems(ArrayPattern pattern, Binding binding)
    {
        CallAt(OpenIterator.OfPattern, SiteOf(pattern));
        foreach (var element in pattern.Elements)
        {
            if (element is null) CallAt(OpenIterator.Skip, SiteOf(pattern));
            else if (element is RestElement rest) Bind(rest.Argument, binding, () => CallAt(OpenIterator.Rest, SiteOf(pattern)));
            else Bind(element, binding, () => CallAt(OpenIterator.NextForPattern, SiteOf(pattern)));
        }

        CallAt(OpenIterator.Close, SiteOf(pattern));
    }

    private void BindProperties(ObjectPattern pattern, Binding binding)
    {
        CallAt(Destructuring.ToObject, SiteOf(pattern));
        var source = _il.Keep(Kind.Boxed);
        var takenKeys = pattern.Properties is [.., RestElement] ? _il.NewLocal(typeof(List<Jint.Native.JsValue>)) : null;
        if (takenKeys is not null)
        {
            _il.Call(Literals.NewList);
            _il.Store(takenKeys);
        }

        foreach (var part in pattern.Properties)
        {
            if (part is Property property) BindProperty(property, binding, source, takenKeys);
            else Bind(((RestElement)part).Argument, binding, FetchRest);
        }

        _il.Free(source);

        void FetchRest()
        {
            _il.Load(source.Local);
            _il.Load(takenKeys!);
            CallAt(Destructuring.Rest, SiteOf(pattern));
        }
    }

    private void BindProperty(Property property, Binding binding, Operand source, LocalBuilder? takenKeys)
    {
        var name = takenKeys is null ? property.FixedName() : null;
        Operand? key = null;
        if (name is null)
        {
            Key(property);
            key = _il.Keep(Kind.Boxed);
        }

        if (takenKeys is not null)
        {
            _il.Load(takenKeys);
            _il.Load(key!.Value.Local);
            _il.Call(Literals.Add);
            _il.Emit(OpCodes.Pop);
        }

        Bind(property.Value, binding, () =>
        {
            _il.Load(source.Local);
            if (key is { } computed) _il.Load(computed.Local);
            CallAt(key is null ? Properties.Get : Properties.GetByJint, new(property, _position) { Name = name ?? "", IsReference = true });
        });
        _il.Free(key);
    }
}
