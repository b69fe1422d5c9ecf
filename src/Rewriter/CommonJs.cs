using Acornima;
using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>Recognises the ways in which CommonJS exports.</summary>
internal static class CommonJs
{
    public const string Module = "module";
    public const string Exports = "exports";

    /// <summary>Those of the two names that the host and the source's top level leave free. A <c>var</c> may repeat one.</summary>
    public static string[] FreeNamesIn(ParsedSource source, IGlobalPolicy globals)
    {
        var imported = source.Imports.SelectMany(import => import.Specifiers).Select(specifier => specifier.Local);
        var taken = imported.Concat(source.Code.SelectMany(DeclaredBy)).Select(name => name.Name);
        return [.. new[] { Module, Exports }.Except(taken).Where(name => !globals.IsDeclared(name))];
    }

    /// <summary>True for <c>module.exports = …</c>.</summary>
    public static bool SetsExports(Node node) =>
        node is AssignmentExpression { Operator: Operator.Assignment } assignment && IsModuleExports(assignment.Left);

    /// <summary>True for <c>exports.name = …</c> and <c>module.exports.name = …</c>.</summary>
    public static bool AddsExport(Node node) => node is AssignmentExpression { Left: MemberExpression { Object: var owner } }
        && (owner is Identifier { Name: Exports } || IsModuleExports(owner));

    private static bool IsModuleExports(Node node) => node is MemberExpression { Object: Identifier { Name: Module } }
        and ({ Computed: false, Property: Identifier { Name: Exports } } or { Property: StringLiteral { Value: Exports } });

    private static IEnumerable<Identifier> DeclaredBy(Node statement) => statement switch
    {
        FunctionDeclaration { Id: { } name } => [name],
        ClassDeclaration { Id: { } name } => [name],
        VariableDeclaration { Kind: not VariableDeclarationKind.Var } list =>
            list.Declarations.Select(each => each.Id).OutsideFunctions().Variables(),
        _ => [],
    };
}
