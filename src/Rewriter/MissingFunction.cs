using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>Says what valid JavaScript that gives no function is instead, and how to make it give one.</summary>
internal static class MissingFunction
{
    private const int MaxShownLength = 60;
    private const string JoinedLines =
        "JavaScript reads this '(' as a call of the line before it. If the function starts here, write ';' before it.";

    public static Mistake Explain(SourceReading reading, bool isCommonJs = false)
    {
        if (reading.FunctionTakenForArgument() is { } start) return new(JoinedLines, start, start + 1, ";(");
        var text = reading.Text;
        var code = reading.Statements.Where(statement => statement is not ImportDeclaration).ToList();
        if (code.Count == 0) return new("The source has no code. Write a function, such as (a, b) => a + b.", 0, 0);
        if (code.OutsideFunctions().Any(node => node is ReturnStatement)) return BareBody(code, text);

        var functions = code.SelectMany(FunctionsIn).ToList();
        if (functions.Count > 0) return NoExport(code, functions, isCommonJs);
        if (code.Exists(statement => statement is ExportDeclaration))
        {
            return code[^1].Mistake("The source exports no function. Add one, as in: export default order => order.total");
        }

        return code is [ExpressionStatement only] ? BareExpression(only.Expression, text) : BareBody(code, text);
    }

    /// <summary>The functions that a top-level statement makes: the name of each, or else its assignment or itself.</summary>
    public static IEnumerable<Node> FunctionsIn(Node statement) => statement switch
    {
        FunctionDeclaration { Id: { } name } => [name],
        ExportNamedDeclaration { Declaration: { } declaration } => FunctionsIn(declaration),
        VariableDeclaration list => list.Declarations.Where(each => each.Init?.IsFunction() == true).Select(each => each.Id),
        ExpressionStatement { Expression: AssignmentExpression assignment } when assignment.Right.IsFunction() => [assignment],
        ExpressionStatement bare when bare.Expression.IsFunction() => [bare.Expression],
        _ => [],
    };

    /// <summary>Text of the author's, if it fits in a message.</summary>
    public static string Shown(string text) => text.Length <= MaxShownLength && !text.Any(char.IsControl) ? text : "…";

    private static Mistake NoExport(List<Statement> code, List<Node> functions, bool isCommonJs)
    {
        var problem = functions.Count == 1
            ? "The source has a function, but does not export it as the one to call."
            : $"The source has {functions.Count} functions, and does not say which one to call.";
        var start = isCommonJs ? "module.exports =" : "export default";
        return LikeliestMain(code, functions) switch
        {
            Identifier name => name.Mistake($"{problem} Add a line that names it, such as: {start} {Shown(name.Name)}"),
            AssignmentExpression assignment when CommonJs.SetsExports(assignment) =>
                assignment.Left.Mistake($"{problem} The name 'module' is taken here, so write 'export default' instead."),
            AssignmentExpression { Left: var target } =>
                new($"{problem} Assign it to 'module.exports' itself.", target.Start, target.End, "module.exports"),
            var bare => bare.Mistake($"{problem} Write '{start}' before it."),
        };
    }

    /// <summary>People follow the example, so it should not be a helper, which another statement names.</summary>
    private static Node LikeliestMain(List<Statement> code, List<Node> functions)
    {
        var mentions = code.SelectMany(NamesIn).CountBy(name => name).ToDictionary();
        return functions.FindLast(function => function.IsFunction())
            ?? functions.FindLast(function => function is Identifier name ? mentions[name.Name] == 1 : CommonJs.AddsExport(function))
            ?? functions[^1];
    }

    private static IEnumerable<string> NamesIn(Node statement) =>
        new[] { statement }.WithDescendants().Variables().Select(name => name.Name).Distinct();

    private static Mistake BareExpression(Expression expression, string text)
    {
        if (expression is TemplateLiteral { Quasis: [{ Value.Raw: var quoted }] }
            && (quoted.Contains("=>", StringComparison.Ordinal) || quoted.Contains("function", StringComparison.Ordinal)))
        {
            return expression.Mistake("The function stands between backticks, as in Markdown. Remove them.");
        }

        // The comma of () => new Map<string, Order>(pairs) ends the function.
        if (expression is SequenceExpression { Expressions: [IFunction, var next, ..] } && TypeSyntax.IsArgumentAt(text, next.Start))
        {
            return next.Mistake(TypeSyntax.Advice);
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
        return new($"Wrap it like this: {head}{open}{Shown(own)}{close}", start, end, head + open + own + close);
    }
}
