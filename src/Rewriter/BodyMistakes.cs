using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>Finds valid statements that, as a body, would not do what their author meant, and would raise no error.</summary>
internal static class BodyMistakes
{
    private const string Function =
        "The source is a function, and nothing would call it. Write only the statements of its body, such as: return total * 2";

    public static Mistake? WrongForm(List<Statement> statements)
    {
        if (statements.Find(statement => statement is ExportDeclaration) is { } export)
        {
            return export.Mistake("A body cannot export. It gives its result with 'return'.");
        }

        var code = statements.FindAll(statement => statement is not (ImportDeclaration or Directive));
        var isFunction = code is [FunctionDeclaration] || (code is [.., ExpressionStatement last] && last.Expression.IsFunction());
        return isFunction ? code[^1].Mistake(Function) : null;
    }

    /// <summary>Where the body was a script or had parameters, <c>var msg = msg || {}</c> read the input. Here it would not.</summary>
    public static Mistake? HiddenInput(List<Statement> statements, IGlobalPolicy globals)
    {
        var lists = statements.OutsideFunctions().OfType<VariableDeclaration>().Where(list => list.Kind == VariableDeclarationKind.Var);
        HashSet<string> seen = [];
        foreach (var declarator in lists.SelectMany(list => list.Declarations))
        {
            if (declarator.Id is not Identifier { Name: var name } || !globals.IsDeclared(name) || !seen.Add(name)) continue;
            if (declarator.Init is not { } value || !new[] { value }.OutsideFunctions().Variables().Any(use => use.Name == name)) continue;
            return declarator.Id.Mistake($"This variable hides the global '{name}', so it would read undefined. Give it another name.");
        }

        return null;
    }
}
