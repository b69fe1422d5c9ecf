using System.Reflection.Emit;
using Acornima.Ast;
using Jailed.Engines;

namespace Jailed.Compiler;

// Loops. The root of a unit is one that the interpreter has begun, so it is entered at its test or its next step.
internal sealed partial class Emitter
{
    private void RestOfLoop()
    {
        foreach (var (variable, isAssigned) in _unit.Borrowed)
        {
            NewLocal(variable);
            Borrow(variable, isAssigned);
        }

        var around = AuthorText.Around(_unit.Root)!.AncestorsOf(_unit.Root).TakeWhile(ancestor => ancestor != _unit.Function).ToList();
        string[] labels = [.. around.TakeWhile(each => each is LabeledStatement).Select(each => ((LabeledStatement)each).Label.Name)];

        // Only a handler in the same function can see its variables after an error.
        if (around.Any(ancestor => ancestor is TryStatement)) WithFinalizer(() => Loop(_unit.Root, labels), GiveBack);
        else
        {
            Within(new ExitRegion(GiveBack), () => Loop(_unit.Root, labels));
            GiveBack();
        }

        Undefined();
        _il.Emit(OpCodes.Ret);
    }

    private void Borrow(Variable variable, bool willGiveBack)
    {
        _il.Int(CellOf(variable.Name));
        _il.Bool(willGiveBack);
        CallWithFrame(Cell.Borrow);
        Initialize(variable, Kind.Boxed);
    }

    private void GiveBack()
    {
        foreach (var (variable, _) in _unit.Borrowed.Where(borrowed => borrowed.Value))
        {
            _il.Load(((InLocal)_homes[variable]).Value, Kind.Mixed);
            _il.Int(CellOf(variable.Name));
            CallWithFrame(Cell.GiveBack);
        }
    }

    private void Loop(Node node, IReadOnlyList<string> labels)
    {
        switch (node)
        {
            case ForStatement loop: InScope(loop, () => For(loop, labels)); break;
            case WhileStatement loop: Turns(loop, labels, loop.Test, loop.Body, () => { }); break;
            case DoWhileStatement loop: DoWhile(loop, labels); break;
            case ForInStatement loop: ForEach(loop, labels, loop.Left, loop.Right, loop.Body); break;
            case ForOfStatement loop: ForEach(loop, labels, loop.Left, loop.Right, loop.Body); break;
            default: throw new NotSupportedException($"{node.Type} cannot be compiled.");
        }
    }

    private void For(ForStatement loop, IReadOnlyList<string> labels)
    {
        var variables = _unit.Scopes[loop].Variables.Values;
        if (loop == _unit.Root) variables.ToList().ForEach(variable => Borrow(variable, willGiveBack: variable.How == Declared.Let));
        else if (loop.Init is VariableDeclaration) Statement(loop.Init);
        else if (loop.Init is not null) Discard(loop.Init);

        // Each turn has its own copy of a variable that a function may keep.
        var copied = variables.Any(variable => variable is { IsShared: true, How: Declared.Let }) ? _environment : null;
        CopyEnvironment(copied);
        Turns(loop, labels, loop.Test, loop.Body, () =>
        {
            CopyEnvironment(copied);
            _position = loop;
            if (loop.Update is not null) Discard(loop.Update);
        });
    }

    private void CopyEnvironment(InLocal? environment)
    {
        if (environment is null) return;
        _il.Load(environment.Value.Local);
        _il.Call(Scopes.Copy);
        StoreLocal(environment, Kind.Boxed);
    }

    private void Turns(Node loop, IReadOnlyList<string> labels, Node? test, Node body, Action update)
    {
        var (top, next, end) = (_il.NewLabel(), _il.NewLabel(), _il.NewLabel());
        _il.Mark(top);
        Spend(loop);
        _position = loop;
        if (test is not null) Branch(test, when: false, end);
        Within(new Target(labels, end, next, TakesPlainBreak: true), () => Statement(body));
        _il.Mark(next);
        update();
        _il.Goto(top);
        _il.Mark(end);
    }

    private void DoWhile(DoWhileStatement loop, IReadOnlyList<string> labels)
    {
        var (top, next, end) = (_il.NewLabel(), _il.NewLabel(), _il.NewLabel());
        if (loop == _unit.Root) _il.Goto(next);
        _il.Mark(top);
        Spend(loop);
        Within(new Target(labels, end, next, TakesPlainBreak: true), () => Statement(loop.Body));
        _il.Mark(next);
        _position = loop;
        Branch(loop.Test, when: true, top);
        _il.Mark(end);
    }

    private void ForEach(Node loop, IReadOnlyList<string> labels, Node left, Node source, Node body)
    {
        if (loop != _unit.Root)
        {
            Emit(source, Kind.Boxed);
            CallAt(loop is ForOfStatement ? OpenIterator.OfValues : OpenIterator.OfKeys, SiteOf(loop));
        }

        var (next, end) = (_il.NewLabel(), _il.NewLabel());
        _position = loop;
        var site = SiteOf(loop);
        _il.Mark(next);
        Spend(loop);
        CallAt(OpenIterator.Next, site);
        var item = _il.Keep(Kind.Boxed);
        _il.Load(item.Local);
        _il.BranchIf(false, end);

        var declaration = left as VariableDeclaration;
        var binding = declaration is null ? Binding.Assignment : BindingOf(declaration);
        Within(new ExitRegion(Close), () => Within(new Target(labels, end, next, TakesPlainBreak: true), () => InScope(loop, () =>
        {
            Bind(declaration?.Declarations[0].Id ?? left, binding, () => _il.Load(item.Local));
            _il.Free(item);
            Statement(body);
        })));
        _il.Goto(next);
        _il.Mark(end);
        Close();

        void Close() => CallAt(OpenIterator.Close, site);
    }
}
