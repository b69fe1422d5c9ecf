using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>Says what valid JavaScript that gives no function is instead, and how to make it give one.</summary>
internal static class MissingFunction
{
    private const int MaxShownLength = 60;

    public static Mistake Explain(IReadOnlyList<Statement> statements, string text)
    {
        var code = statements.Where(statement => statement is not ImportDeclaration).ToList();
        if (code.Count == 0) return new("The source has no code. Write a function, such as (a, b) => a + b.", 0, 0);
        if (code.OutsideFunctions().Any(node => node is ReturnStatement)) return BareBody(code, text);

        var functions = code.SelectMany(FunctionsIn).ToList();
        if (functions.Count > 0) return NoExport(functions);
        if (code.Exists(statement => statement is ExportDeclaration))
        {
            return code[^1].Mistake("The source exports no function. Add one, as in: export default order => order.total");
        }

        return code is [ExpressionStatement only] ? BareExpression(only.Expression, text) : BareBody(code, text);
    }

    /// <summary>The functions that a top-level statement makes: the name of each, or itself if it has none.</summary>
    public static IEnumerable<Node> FunctionsIn(Node statement) => statement switch
    {
        FunctionDeclaration { Id: { } name } => [name],
        ExportNamedDeclaration { Declaration: { } declaration } => FunctionsIn(declaration),
        VariableDeclaration list => list.Declarations.Where(each => each.Init?.IsFunction() == true).Select(each => each.Id),
        ExpressionStatement { Expression: AssignmentExpression assignment } when assignment.Right.IsFunction() => [assignment.Right],
        ExpressionStatement bare when bare.Expression.IsFunction() => [bare.Expression],
        _ => [],
    };

    private static Mistake NoExport(List<Node> functions)
    {
        var problem = functions.Count == 1
            ? "The source has a function, but does not export it as the one to call."
            : $"The source has {functions.Count} functions, and does not say which one to call.";
        var remedy = functions[^1] is Identifier { Name: { Length: <= MaxShownLength } name }
            ? $"Add a line that names it, such as: export default {name}"
            : "Write 'export default' before it.";
        return functions[^1].Mistake($"{problem} {remedy}");
    }

    private static Mistake BareExpression(Expression expression, string text)
    {
        if (expression is TemplateLiteral { Quasis: [var only] } && only.Value.Raw.Contains("=>", StringComparison.Ordinal))
        {
            return expression.Mistake("The function stands between backticks, as in Markdown. Remove them.");
        }

        if (expression.WithoutParentheses() is CallExpression call && call.Callee.IsFunction())
        {
            return expression.Mistake("The source calls its own function. Remove the call, and leave only the function.");
        }

        var needsParentheses = expression is SequenceExpression || text[expression.Start] == '{';
        var (open, close) = needsParentheses ? ("(", ")") : ("", "");
        var wrapped = Wrapped([expression], text, open, close);
        return wrapped with { Message = $"The source is an expression, and a function is expected. {wrapped.Message}" };
    }

    private static Mistake BareBody(List<Statement> statements, string text)
    {
        var wrapped = Wrapped(statements, text, "{ ", " }");
        return wrapped with { Message = $"The source is a list of statements, and a function is expected. {wrapped.Message}" };
    }

    private static Mistake Wrapped(IReadOnlyList<Node> code, string text, string open, string close)
    {
        var (start, end) = (code[0].Start, code[^1].End);
        var head = code.OutsideFunctions().Any(NodeExtensions.IsAwait) ? "async () => " : "() => ";
        var own = text[start..end];
        var shown = own.Length <= MaxShownLength && !own.Any(char.IsControl) ? own : "…";
        return new($"Wrap it like this: {head}{open}{shown}{close}", start, end, head + open + own + close);
    }
}
