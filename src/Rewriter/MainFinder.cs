using Acornima;
using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// Finds the function that a module gives. Invariant: it never chooses between two candidates, since calling the wrong one
/// would give a wrong value and no error.
/// </summary>
internal sealed class MainFinder(SourceReading reading, IGlobalPolicy globals)
{
    private const string Module = "module";
    private readonly List<Statement> _statements = reading.Statements;

    /// <summary>Why <see cref="Find"/> found none.</summary>
    public Mistake? Mistake { get; private set; }

    public ParsedSource? Find()
    {
        var source = ParsedSource.Of(reading.Text, SourceKind.Script, _statements);
        var imported = source.Imports.SelectMany(import => import.Specifiers).Select(specifier => specifier.Local.Name).ToHashSet();
        string[] commonJsNames = [.. new[] { Module, "exports" }.Where(name => !globals.IsDeclared(name) && !imported.Contains(name))];
        var topLevel = _statements.OutsideFunctions().ToList();
        var assignments = commonJsNames.Contains(Module) ? topLevel.OfType<AssignmentExpression>().Where(SetsExports).ToList() : [];
        var export = _statements.Select(DefaultExportIn).FirstOrDefault(found => found is not null);
        var main = export ?? assignments.LastOrDefault<Node>() ?? LastFunction();

        Mistake = main is null ? MissingFunction.Explain(_statements, reading.Text)
            : topLevel.Find(node => node is ReturnStatement) is { } stray ? stray.Mistake("'return' can only stand inside a function.")
            : export is not null && assignments is [var rival, ..]
                ? rival.Mistake("The source has both 'export default' and 'module.exports'. Keep one of them.")
            : NotAFunction(main);
        return Mistake is not null ? null
            : export is not null ? source with { Kind = SourceKind.EsModule, Main = main }
            : assignments.Count > 0 ? source with { Kind = SourceKind.CommonJs, Main = main, CommonJsNames = commonJsNames }
            : source with { Main = main };
    }

    private static Node? DefaultExportIn(Statement statement) => statement switch
    {
        ExportNamedDeclaration list => list.Specifiers.FirstOrDefault(specifier => specifier.Exported.NameOrText() == "default"),
        ExportAllDeclaration { Exported: { } name } when name.NameOrText() == "default" => statement,
        _ => statement as ExportDefaultDeclaration,
    };

    private static bool SetsExports(AssignmentExpression assignment) => assignment is
    {
        Operator: Operator.Assignment,
        Left: MemberExpression { Object: Identifier { Name: Module } }
            and ({ Computed: false, Property: Identifier { Name: "exports" } } or { Property: StringLiteral { Value: "exports" } }),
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
        return value.WithoutParentheses() is Literal or TemplateLiteral or ObjectExpression or ArrayExpression or IClass
            or ExportAllDeclaration
            ? value.Mistake("What is exported must be the function itself, as in: export default order => order.total")
            : null;
    }

    /// <summary>A function expression at the end. A declaration counts only if it is no helper and has no rival.</summary>
    private Statement? LastFunction()
    {
        if (_statements is not [.. var earlier, var last]) return null;
        if (earlier.Exists(IsBareFunction)) return null;
        if (last is not FunctionDeclaration { Id.Name: var name }) return IsBareFunction(last) ? last : null;
        var isUsed = earlier.WithDescendants().Any(node => node is Identifier used && used.Name == name);
        return isUsed || earlier.SelectMany(MissingFunction.FunctionsIn).Any() ? null : last;
    }

    private static bool IsBareFunction(Statement statement) => statement is ExpressionStatement bare && bare.Expression.IsFunction();
}
