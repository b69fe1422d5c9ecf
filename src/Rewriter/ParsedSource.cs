using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>What a source turned out to be.</summary>
internal enum SourceKind
{
    Function,
    Expression,
    Body,

    /// <summary>Statements that end with the function.</summary>
    Script,
    EsModule,
    CommonJs,
}

/// <summary>A source's tree.</summary>
/// <param name="Text">The text that its ranges refer to.</param>
/// <param name="Kind">What it is.</param>
/// <param name="TopLevel">The one function, or else the statements.</param>
/// <param name="Imports">What is loaded before any of it runs.</param>
internal sealed record ParsedSource(string Text, SourceKind Kind, IReadOnlyList<Node> TopLevel, IReadOnlyList<ImportDeclaration> Imports)
{
    /// <summary>In a module, the node that says which function is called.</summary>
    public Node? Main { get; init; }

    /// <summary>Those of <c>module</c> and <c>exports</c> that the wrapper declares.</summary>
    public IReadOnlyList<string> CommonJsNames { get; init; } = [];

    /// <summary>The top level without the syntax of imports and exports.</summary>
    public IEnumerable<Node> Code => Kind == SourceKind.Function ? TopLevel : TopLevel.SelectMany(CodeIn);

    public bool AwaitsAtTopLevel => Kind != SourceKind.Function && Code.OutsideFunctions().Any(NodeExtensions.IsAwait);

    public static ParsedSource Of(string text, SourceKind kind, IReadOnlyList<Statement> statements) =>
        new(text, kind, statements, [.. statements.Select(ImportIn).OfType<ImportDeclaration>()]);

    private static IEnumerable<Node> CodeIn(Node statement) => statement switch
    {
        ExportDefaultDeclaration export => [export.Declaration],
        ExportNamedDeclaration { Declaration: { } declaration } => [declaration],
        ExportNamedDeclaration { Source: null } list => list.Specifiers.Select(specifier => specifier.Local),
        ImportOrExportDeclaration => [],
        _ => [statement],
    };

    /// <summary>To export from a module is also to load it.</summary>
    private static ImportDeclaration? ImportIn(Statement statement) => statement switch
    {
        ExportNamedDeclaration { Source: { } from } export => new(default, from, export.Attributes) { Range = export.Range },
        ExportAllDeclaration export => new(default, export.Source, export.Attributes) { Range = export.Range },
        _ => statement as ImportDeclaration,
    };
}
