using Acornima.Ast;

namespace Jailed.Compiler;

/// <summary>Finds what a scope declares, before any of its code is read.</summary>
internal static class Declarations
{
    /// <summary>What statements declare for their own block.</summary>
    public static void DeclareLexical(this LexicalScope scope, IEnumerable<Node?> statements)
    {
        foreach (var statement in statements)
        {
            switch (statement)
            {
                case VariableDeclaration { Kind: not VariableDeclarationKind.Var } declaration:
                    scope.Declare(declaration, declaration.Kind == VariableDeclarationKind.Const ? Declared.Const : Declared.Let);
                    break;
                case ClassDeclaration { Id: { } name }:
                    scope.Declare(name, Declared.Let);
                    break;
                case FunctionDeclaration { Id: { } name } function:
                    scope.Declare(name, Declared.Hoisted);
                    scope.Functions.Add(function);
                    break;
            }
        }
    }

    /// <summary>Each <c>var</c> in a statement, however deep.</summary>
    public static void DeclareVars(this LexicalScope scope, Node statement)
    {
        if (statement is VariableDeclaration { Kind: VariableDeclarationKind.Var }) scope.Declare(statement, Declared.Hoisted);
        foreach (var child in statement.ChildNodes)
        {
            if (child is (Statement and not (IFunction or IClass)) or SwitchCase or CatchClause) scope.DeclareVars(child);
        }
    }

    public static void Declare(this LexicalScope scope, Node? target, Declared how)
    {
        foreach (var name in target.BoundNames()) scope.Variables.TryAdd(name.Name, new(name.Name, scope, how));
    }
}
