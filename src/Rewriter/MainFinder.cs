using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// Finds the function that a module gives. Invariant: it never chooses between two candidates, since calling the wrong one
/// would give a wrong value and no error.
/// </summary>
internal sealed class MainFinder(SourceReading reading, IGlobalPolicy globals)
{
    private readonly List<Statement> _statements = reading.Statements;

    /// <summary>Why <see cref="Find"/> found none.</summary>
    public Mistake? Mistake { get; private set; }

    public ParsedSource? Find()
    {
        var source = ParsedSource.Of(reading.Text, SourceKind.Script, _statements);
        var commonJsNames = CommonJs.FreeNamesIn(source, globals);
        var topLevel = _statements.OutsideFunctions().ToList();
        var assignments = commonJsNames.Contains(CommonJs.Module) ? topLevel.FindAll(CommonJs.SetsExports) : [];
        var addsExports = commonJsNames.Length == 2 && topLevel.Exists(CommonJs.AddsExport);
        var export = _statements.Select(DefaultExportIn).FirstOrDefault(found => found is not null);
        var main = export ?? assignments.LastOrDefault() ?? LastFunction(mayBeDeclared: !addsExports);

        Mistake = main is null ? MissingFunction.Explain(reading, isCommonJs: addsExports)
            : topLevel.Find(node => node is ReturnStatement) is { } stray ? stray.Mistake("'return' can only stand inside a function.")
            : export is not null && assignments is [var rival, ..]
                ? rival.Mistake("The source has both 'export default' and 'module.exports'. Keep one of them.")
            : NotAFunction(main);
        return Mistake is not null ? null
            : export is not null ? source with { Kind = SourceKind.EsModule, Main = main }
            : assignments.Count > 0 || addsExports ? source with { Kind = SourceKind.CommonJs, Main = main, CommonJsNames = commonJsNames }
            : source with { Main = main };
    }

    private static Node? DefaultExportIn(Statement statement) => statement switch
    {
        ExportNamedDeclaration list => list.Specifiers.FirstOrDefault(specifier => specifier.Exported.NameOrText() == "default"),
        ExportAllDeclaration { Exported: { } name } when name.NameOrText() == "default" => statement,
        _ => statement as ExportDefaultDeclaration,
    };

    /// <summary>What only a run can tell is checked then.</summary>
    private static Mistake? NotAFunction(Node main)
    {
        var value = main switch
        {
            ExportDefaultDeclaration export => export.Declaration,
            AssignmentExpression assignment => assignment.Right,
            _ => main,
        };
        var start = main is AssignmentExpression ? "module.exports =" : "export default";
        var example = value is ObjectExpression { Properties: [Property { Value: Identifier only }] }
            ? MissingFunction.Shown(only.Name)
            : "order => order.total";
        return value.WithoutParentheses() is Literal or TemplateLiteral or ObjectExpression or ArrayExpression or IClass
            or ExportAllDeclaration
            ? value.Mistake($"What is exported must be the function itself, as in: {start} {example}")
            : null;
    }

    /// <summary>A function expression at the end. A declaration counts only if it is no helper and has no rival.</summary>
    private Statement? LastFunction(bool mayBeDeclared)
    {
        if (_statements is not [.. var earlier, var last]) return null;
        if (earlier.Exists(IsBareFunction)) return null;
        if (last is not FunctionDeclaration { Id.Name: var name }) return IsBareFunction(last) ? last : null;
        var isUsed = earlier.WithDescendants().Variables().Any(used => used.Name == name);
        return !mayBeDeclared || isUsed || earlier.SelectMany(MissingFunction.FunctionsIn).Any() ? null : last;
    }

    private static bool IsBareFunction(Statement statement) => statement is ExpressionStatement bare && bare.Expression.IsFunction();
}
