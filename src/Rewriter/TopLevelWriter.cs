using System.Text;
using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// Writes a source as the function that the wrapper returns. All but a lone function become an arrow without parameters.
/// A module's arrow runs the top level, and then gives its function to <see cref="Checkpoint.Export"/>.
/// </summary>
internal sealed class TopLevelWriter(ParsedSource source, Splicer splicer, InjectedNames names, CheckpointInjector injector)
{
    private readonly bool _isAsync = source.AwaitsAtTopLevel;

    /// <summary>What stands before the author's text.</summary>
    public string Head => source.Kind == SourceKind.Function ? "\n" : $"{(_isAsync ? "async " : "")}() => {{{CommonJsBindings}\n";

    /// <summary>What stands after it.</summary>
    public string Tail => source.Kind == SourceKind.Function ? "\n" : "\n}";

    /// <summary>As in Node, a <c>var</c> of the author's with one of these names keeps its value.</summary>
    private string CommonJsBindings => string.Concat(
        source.CommonJsNames.Contains(CommonJs.Module) ? " var module = { exports: this };" : "",
        source.CommonJsNames.Contains(CommonJs.Exports) ? " var exports = this;" : "");

    public void Write()
    {
        if (source.Kind == SourceKind.Function)
        {
            injector.InjectEntry((IFunction)source.TopLevel[0]);
            return;
        }

        foreach (var statement in source.TopLevel) Write(statement);
        if (source.Main is { } main and not ExpressionStatement)
        {
            splicer.Append(source.TopLevel[^1].End, $"\n;return {names[Checkpoint.Export]}({ValueOf(main)});", standsFor: main.Start);
        }
    }

    /// <summary>The wrapper's declarations of what the source imports.</summary>
    public string Bindings()
    {
        var bindings = new StringBuilder();
        foreach (var import in source.Imports)
        {
            var module = Load(import.Source);
            if (import.Specifiers.Count == 0) bindings.Append(module).Append("; ");
            bindings.AppendJoin("", import.Specifiers.Select(each => $"const {each.Local.Name} = {module}{PartFor(each)}; "));
        }

        return bindings.ToString();
    }

    private static string PartFor(ImportDeclarationSpecifier specifier) => specifier switch
    {
        ImportDefaultSpecifier => ".default",
        ImportSpecifier named => Index(named.Imported),
        _ => "",
    };

    private static string Index(Expression name) => $"[{StringLiterals.Quote(name.NameOrText())}]";

    private string Load(StringLiteral specifier) => $"{names[Checkpoint.Import]}({StringLiterals.Quote(specifier.Value)})";

    private void Write(Node statement)
    {
        switch (statement)
        {
            case ExportDefaultDeclaration { Declaration: FunctionDeclaration { Id: not null } named }:
                WriteWithoutExport(named, statement);
                break;
            case ExportNamedDeclaration { Declaration: { } declaration }:
                WriteWithoutExport(declaration, statement);
                break;
            case ExportDefaultDeclaration export:
                // As a property, an unnamed function gets the name "default", as it does in a module.
                WriteValue(export.Declaration, statement, $"const {names.Main} = {{ default: ", " };");
                break;
            case ImportOrExportDeclaration:
                splicer.Replace(statement.Start, statement.End, ";");
                break;
            case ExpressionStatement last when last == source.Main:
                WriteValue(last.Expression, statement, $";return {names[Checkpoint.Export]}(", ");");
                break;
            case ExpressionStatement only when source.Kind == SourceKind.Expression:
                WriteValue(only.Expression, statement, "return (", ");");
                break;
            default:
                injector.InjectTopLevel(statement, statement, _isAsync);
                break;
        }
    }

    private void WriteWithoutExport(Node declaration, Node export)
    {
        splicer.Replace(export.Start, declaration.Start, "");
        injector.InjectTopLevel(declaration, export, _isAsync);
    }

    private void WriteValue(Node value, Node statement, string before, string after)
    {
        splicer.Replace(statement.Start, value.Start, before);
        if (source.Main is not null && value.WithoutParentheses() is IFunction entry) injector.InjectEntry(entry);
        else injector.InjectTopLevel(value, statement, _isAsync);
        splicer.Replace(value.End, statement.End, after);
    }

    private string ValueOf(Node main) => main switch
    {
        FunctionDeclaration function => function.Id!.Name,
        ExportDefaultDeclaration { Declaration: FunctionDeclaration { Id: { } name } } => name.Name,
        ExportDefaultDeclaration => names.Main + ".default",
        ExportSpecifier specifier when ListOf(specifier).Source is { } from => Load(from) + Index(specifier.Local),
        ExportSpecifier specifier => specifier.Local.NameOrText(),
        _ => "module.exports",
    };

    private ExportNamedDeclaration ListOf(ExportSpecifier specifier) =>
        source.TopLevel.OfType<ExportNamedDeclaration>().First(list => list.End >= specifier.End);
}
