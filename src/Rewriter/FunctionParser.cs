using Acornima;
using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// Pass 1. Invariant: what it returns is one whole function, read as Jint reads it. The source is parsed after
/// <c>0,</c>, which makes an unnamed <c>function</c> an expression and opens no bracket that the text could close.
/// </summary>
internal static class FunctionParser
{
    private const string FunctionLead = "0,";
    private const string ModuleLead = "0,function (module, exports) {\n";
    private const string OneFunction = "The source must be exactly one function, such as (a, b) => a + b.";

    private static readonly ParserOptions Options = new()
    {
        EcmaVersion = EcmaVersion.ES17,
        ExperimentalESFeatures = ExperimentalESFeatures.Decorators,
        PreserveParens = true,
    };

    public static int OriginFor(RewriteRules rules) => (rules.IsModule ? ModuleLead : FunctionLead).Length;

    public static ParsedFunction? Parse(string source, RewriteRules rules, Diagnostics diagnostics)
    {
        var origin = OriginFor(rules);
        if (source.Length > rules.MaxSourceLength)
        {
            diagnostics.Add(DiagnosticCodes.SourceTooLong,
                $"The source has {source.Length} characters, and MaxSourceLength is {rules.MaxSourceLength}.", origin, origin);
            return null;
        }

        if (FindLongBigInt(source) is var (from, to))
        {
            diagnostics.Add(
                DiagnosticCodes.LiteralTooLong,
                $"A BigInt may have at most {RewriteRules.MaxBigIntDigits} digits.",
                origin + from,
                origin + to);
            return null;
        }

        var text = rules.IsModule ? $"{ModuleLead}{source}\n}}" : FunctionLead + source;
        var firstToken = -1;
        try
        {
            IReadOnlyList<ImportDeclaration> imports = [];
            if (!rules.IsModule) (text, imports, firstToken) = TakeImports(text, origin);

            // A module is the host's choice, and a bundle has many names.
            var options = rules.IsModule || source.Length <= NameBudget.SafeLength
                ? Options
                : Options with { OnNode = new NameBudget().OnNode };
            var script = new Parser(options).ParseScript(text, strict: true);
            return Unwrap(script, text, rules, diagnostics) is { } function ? new(text, function, imports) : null;
        }
        catch (ParseErrorException e)
        {
            var atStart = e.Error.Index == firstToken;
            diagnostics.Add(atStart ? DiagnosticCodes.NotOneFunction : DiagnosticCodes.SyntaxError,
                atStart ? OneFunction : e.Error.Description + ".", e.Error.Index, e.Error.Index + 1);
        }
        catch (TooManyNamesException e)
        {
            diagnostics.Add(DiagnosticCodes.TooComplex, e.Message, e.Offset, e.Offset + 1);
        }
        catch (InsufficientExecutionStackException)
        {
            diagnostics.Add(DiagnosticCodes.NestedTooDeeply, SubsetChecker.TooDeep(rules), origin, origin);
        }

        return null;
    }

    private static IFunction? Unwrap(Script script, string text, RewriteRules rules, Diagnostics diagnostics)
    {
        var statement = (ExpressionStatement)script.Body[0];
        var expressions = ((SequenceExpression)statement.Expression).Expressions;
        var value = expressions[1].WithoutParentheses();
        var surplus = value is not IFunction ? value
            : expressions.Count > 2 ? expressions[2]
            : script.Body.Skip(1).FirstOrDefault<Node>(other => other is not EmptyStatement);
        if (surplus is null && (!rules.IsModule || value.End == text.Length)) return (IFunction)value;
        diagnostics.Add(
            DiagnosticCodes.NotOneFunction, rules.IsModule ? "The module has an unmatched '}'." : OneFunction, surplus ?? value);
        return null;
    }

    /// <summary>Parses the leading imports on their own and blanks them, which keeps every offset.</summary>
    private static (string Text, IReadOnlyList<ImportDeclaration> Imports, int FirstToken) TakeImports(string text, int origin)
    {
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
        var blanked = string.Concat(FunctionLead, new string(' ', token.Start - origin), text.AsSpan(token.Start));
        return (blanked, [.. module.Body.Cast<ImportDeclaration>()], token.Start);
    }

    /// <summary>The tokenizer converts a BigInt literal in more than linear time, so it must never see a huge one.</summary>
    private static (int From, int To)? FindLongBigInt(string source)
    {
        if (source.Length <= RewriteRules.MaxBigIntDigits) return null;
        for (int at = 0, run = 0; at < source.Length; at++)
        {
            if (source[at] == 'n' && run > RewriteRules.MaxBigIntDigits) return (at - run, at + 1);
            run = char.IsAsciiHexDigit(source[at]) || source[at] == '_' ? run + 1 : 0;
        }

        return null;
    }
}

/// <summary>A function's tree, and the text that its ranges refer to.</summary>
internal sealed record ParsedFunction(string Text, IFunction Function, IReadOnlyList<ImportDeclaration> Imports);
