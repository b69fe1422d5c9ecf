using Acornima.Ast;

namespace Jailed.Rewriter;

/// <summary>
/// Pass 1. Invariant: what it returns is whole, and read as Jint reads it. No bracket is open while the author's text is
/// parsed, so the text can close none of the wrapper that it gets later.
/// </summary>
internal sealed class SourceParser(RewriteRules rules, Diagnostics diagnostics)
{
    private const string NotOneExpression =
        "The source must be one expression, such as total * 2. It cannot have statements, such as return, const or if.";
    private const string Placeholder = "This is a template's placeholder. Keep only the expression between {{ and }}.";

    public ParsedSource? Parse(string source)
    {
        var origin = FunctionParser.OriginFor(rules);
        if (RewriteRules.LengthProblem(source, rules.MaxSourceLength) is { } tooLong)
        {
            return Refuse(DiagnosticCodes.SourceTooLong, new(tooLong, origin, origin));
        }

        if (FindLongBigInt(source) is var (from, to))
        {
            var message = $"A BigInt may have at most {RewriteRules.MaxBigIntDigits} digits.";
            return Refuse(DiagnosticCodes.LiteralTooLong, new(message, origin + from, origin + to));
        }

        try
        {
            source = WithHashBangAsComment(source);
            var parsed = rules.IsDependency ? FunctionParser.ParseDependency(source, diagnostics)
                : rules.Form == JailSourceForm.Body ? ParseBody(source)
                : rules.Form == JailSourceForm.Expression ? ParseExpression(source)
                : FunctionParser.ParseAlone(source, out var failureCode) ?? ParseModule(source, failureCode);
            var mistake = parsed is null ? null : SyntaxMistakes.AwaitAsName(parsed);
            return mistake is null ? parsed : Refuse(DiagnosticCodes.SyntaxError, mistake);
        }
        catch (TooManyNamesException e)
        {
            return Refuse(DiagnosticCodes.TooComplex, new(e.Message, e.Offset, e.Offset + 1));
        }
        catch (InsufficientExecutionStackException)
        {
            return Refuse(DiagnosticCodes.NestedTooDeeply, new(SubsetChecker.TooDeep(rules), origin, origin));
        }
    }

    /// <param name="source">A text that is not one function.</param>
    /// <param name="shapeCode">Why not. Hosts match on codes, so a text that gives no function keeps that one.</param>
    private ParsedSource? ParseModule(string source, string shapeCode)
    {
        var reading = SourceReading.OfStatements(source);
        if (reading.Fence is { } fence) return Refuse(shapeCode, fence);

        // As a statement, an object literal is a block, or a broken one.
        var mayBeObject = reading.Error is not null || reading.Statements is [BlockStatement];
        if (mayBeObject && SourceReading.OfExpression(source) is { OnlyExpression: not null } bare)
        {
            return Refuse(shapeCode, MissingFunction.Explain(bare));
        }

        if (reading.Error is not null) return Refuse(DiagnosticCodes.SyntaxError, SyntaxMistakes.Explain(reading));
        var finder = new MainFinder(reading, rules.Globals);
        return finder.Find() ?? Refuse(shapeCode, finder.Mistake!);
    }

    private ParsedSource? ParseBody(string source)
    {
        var reading = SourceReading.OfStatements(source);
        if (reading.Fence is { } fence) return Refuse(DiagnosticCodes.SyntaxError, fence);
        if (reading.Error is not null) return Refuse(DiagnosticCodes.SyntaxError, SyntaxMistakes.Explain(reading));
        if (BodyMistakes.WrongForm(reading.Statements) is { } wrong) return Refuse(DiagnosticCodes.WrongForm, wrong);
        if (BodyMistakes.HiddenInput(reading.Statements, rules.Globals) is { } lost) return Refuse(DiagnosticCodes.AssignedGlobal, lost);
        return ParsedSource.Of(reading.Text, SourceKind.Body, reading.Statements);
    }

    private ParsedSource? ParseExpression(string source)
    {
        var reading = SourceReading.OfExpression(source);
        if (reading.Fence is { } fence) return Refuse(DiagnosticCodes.SyntaxError, fence);
        if (reading.OnlyExpression is not null) return ParsedSource.Of(reading.Text, SourceKind.Expression, reading.Statements);
        if (reading.Error is not { } error) return Refuse(DiagnosticCodes.WrongForm, reading.Statements[1].Mistake(NotOneExpression));
        if (source.AsSpan().TrimStart().TrimStart('=').StartsWith("{{"))
        {
            var start = reading.Text.IndexOf("{{", StringComparison.Ordinal);
            return Refuse(DiagnosticCodes.WrongForm, new(Placeholder, start, start + 2));
        }

        return SourceReading.OfStatements(source).Error is null
            ? Refuse(DiagnosticCodes.WrongForm, new(NotOneExpression, error.Index, error.Index + 1))
            : Refuse(DiagnosticCodes.SyntaxError, SyntaxMistakes.Explain(reading));
    }

    private ParsedSource? Refuse(string code, Mistake mistake)
    {
        diagnostics.Add(code, mistake);
        return null;
    }

    /// <summary>The parser knows a <c>#!</c> line only at the start of its text, where the source never stands.</summary>
    private static string WithHashBangAsComment(string source) => source switch
    {
        ['#', '!', ..] => string.Concat("//", source.AsSpan(2)),
        ['\uFEFF', '#', '!', ..] => string.Concat(" //", source.AsSpan(3)),
        _ => source,
    };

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
