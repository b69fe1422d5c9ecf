using Acornima;
using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>Reads a source that is exactly one function, in one parse and with nothing noted on the way.</summary>
internal static class FunctionParser
{
    /// <summary>After it, <c>function</c> and <c>{</c> start expressions, and no bracket is open.</summary>
    public const string Lead = "0,";
    private const string DependencyLead = "0,function (module, exports) {\n";

    public static ParserOptions Options { get; } = new()
    {
        EcmaVersion = EcmaVersion.ES17,
        ExperimentalESFeatures = ExperimentalESFeatures.Decorators,
        PreserveParens = true,
    };

    public static int OriginFor(RewriteRules rules) => (rules.IsDependency ? DependencyLead : Lead).Length;

    /// <summary>The function, which imports may precede. For any other text it is null, with the code that says why.</summary>
    public static ParsedSource? ParseAlone(string source, out string failureCode)
    {
        var firstToken = -1;
        failureCode = DiagnosticCodes.NotOneFunction;
        try
        {
            (var text, var imports, firstToken) = TakeImports(Lead + source);
            var options = source.Length <= NameBudget.SafeLength ? Options : Options with { OnNode = new NameBudget().OnNode };
            var (function, surplus) = Unwrap(new Parser(options).ParseScript(text, strict: true));
            return surplus is null ? new(text, SourceKind.Function, [function], imports) : null;
        }
        catch (ParseErrorException e)
        {
            if (e.Error.Index != firstToken) failureCode = DiagnosticCodes.SyntaxError;
            return null;
        }
    }

    /// <summary>A module of the host's or a bundle, as a function. It is the host's choice, so it may have any number of names.</summary>
    public static ParsedSource? ParseDependency(string source, Diagnostics diagnostics)
    {
        var text = $"{DependencyLead}{source}\n}}";
        try
        {
            var (function, surplus) = Unwrap(new Parser(Options).ParseScript(text, strict: true));
            if (surplus is null && function.End == text.Length) return new(text, SourceKind.Function, [function], []);
            diagnostics.Add(DiagnosticCodes.NotOneFunction, "The module has an unmatched '}'.", surplus ?? function);
        }
        catch (ParseErrorException e)
        {
            diagnostics.Add(DiagnosticCodes.SyntaxError, e.Error.Description + ".", e.Error.Index, e.Error.Index + 1);
        }

        return null;
    }

    private static (Node Value, Node? Surplus) Unwrap(Script script)
    {
        var statement = (ExpressionStatement)script.Body[0];
        var expressions = ((SequenceExpression)statement.Expression).Expressions;
        var value = expressions[1].WithoutParentheses();
        var surplus = value is not IFunction ? value
            : expressions.Count > 2 ? expressions[2]
            : script.Body.Skip(1).FirstOrDefault<Node>(other => other is not EmptyStatement);
        return (value, surplus);
    }

    /// <summary>Parses the leading imports on their own and blanks them, which keeps every offset.</summary>
    private static (string Text, IReadOnlyList<ImportDeclaration> Imports, int FirstToken) TakeImports(string text)
    {
        var origin = Lead.Length;
        var tokens = new Tokenizer(text, origin, text.Length - origin, SourceType.Script, null, Options.GetTokenizerOptions());
        var token = tokens.GetToken();
        var firstToken = token.Start;
        while (token is { Kind: TokenKind.Keyword, StringValue: "import" })
        {
            do token = tokens.GetToken();
            while (token.Kind is not (TokenKind.StringLiteral or TokenKind.EOF));
            token = tokens.GetToken();
            if (token is { Kind: TokenKind.Punctuator, StringValue: ";" }) token = tokens.GetToken();
        }

        if (token.Start == firstToken) return (text, [], firstToken);
        var module = new Parser(Options with { OnNode = new NameBudget().OnNode }).ParseModule(text, origin, token.Start - origin);
        if (module.Body.Any(statement => statement is not ImportDeclaration)) return (text, [], firstToken);
        var blanked = string.Concat(Lead, new string(' ', token.Start - origin), text.AsSpan(token.Start));
        return (blanked, [.. module.Body.Cast<ImportDeclaration>()], token.Start);
    }
}
