using System.Reflection.Emit;
using Acornima.Ast;

namespace Jailed.Compiler;

// Statements that neither loop nor jump. The IL stack is empty between statements.
internal sealed partial class Emitter
{
    private void Statement(Node node, IReadOnlyList<string>? labels = null)
    {
        _position = node;
        switch (node)
        {
            case ExpressionStatement statement: Discard(statement.Expression); break;
            case VariableDeclaration declaration: Declaration(declaration); break;
            case ClassDeclaration declared: Initialize(_unit.Variables[declared.Id!], Interpret(declared, null)); break;
            case BlockStatement block: Block(block); break;
            case IfStatement choice: If(choice); break;
            case SwitchStatement choice: Switch(choice); break;
            case LabeledStatement labeled: Labeled(labeled, labels ?? []); break;
            case ReturnStatement exit: Return(exit, exit.Argument); break;
            case BreakStatement exit: Leave(exit, exit.Label?.Name, continues: false); break;
            case ContinueStatement exit: Leave(exit, exit.Label?.Name, continues: true); break;
            case ThrowStatement exit: Throw(exit); break;
            case TryStatement attempt: Try(attempt); break;
            case FunctionDeclaration or EmptyStatement or DebuggerStatement: break;
            default: Loop(node, labels ?? []); break;
        }
    }

    private void Block(BlockStatement block) => InScope(block, () =>
    {
        DeclareFunctions(_unit.Scopes[block]);
        foreach (var statement in block.Body) Statement(statement);
    });

    private void Declaration(VariableDeclaration declaration)
    {
        var binding = BindingOf(declaration);
        foreach (var declarator in declaration.Declarations)
        {
            if (declarator.Init is not { } value)
            {
                if (binding == Binding.Lexical) InitializeAsUndefined(_unit.Variables[(Identifier)declarator.Id]);
            }
            else if (declarator.Id is Identifier name)
            {
                BindName(name, binding, NamedValue(value, name.Name, KindFor(name)));
            }
            else
            {
                Bind(declarator.Id, binding, () => Emit(value, Kind.Boxed));
            }
        }
    }

    private void If(IfStatement choice)
    {
        var (otherwise, end) = (_il.NewLabel(), _il.NewLabel());
        Branch(choice.Test, when: false, otherwise);
        Statement(choice.Consequent);
        if (choice.Alternate is not null) _il.Goto(end);
        _il.Mark(otherwise);
        if (choice.Alternate is not null) Statement(choice.Alternate);
        _il.Mark(end);
    }

    private void Switch(SwitchStatement choice)
    {
        var subject = KeepForComparing(choice.Discriminant);
        var end = _il.NewLabel();
        var starts = choice.Cases.Select(clause => (Clause: clause, Start: _il.NewLabel())).ToList();
        Within(new Target([], end, null, TakesPlainBreak: true), () => InScope(choice, () =>
        {
            DeclareFunctions(_unit.Scopes[choice]);
            var (last, otherwise) = (_il.NewLabel(), (Label?)null);
            foreach (var (clause, start) in starts)
            {
                if (clause.Test is null) otherwise = start;
                else BranchIfSame(subject, clause.Test, when: true, start);
            }

            _il.Free(subject);
            _il.Goto(otherwise ?? last);
            foreach (var (clause, start) in starts)
            {
                _il.Mark(start);
                foreach (var statement in clause.Consequent) Statement(statement);
            }

            _il.Mark(last);
        }));
        _il.Mark(end);
    }

    private void Labeled(LabeledStatement labeled, IReadOnlyList<string> outerLabels)
    {
        var (name, end) = (labeled.Label.Name, _il.NewLabel());
        Within(new Target([name], end, null, TakesPlainBreak: false), () => Statement(labeled.Body, [.. outerLabels, name]));
        _il.Mark(end);
    }
}
