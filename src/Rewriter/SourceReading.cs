using Acornima;
using Acornima.Ast;
using Range = Acornima.Range;

namespace Jailed.Rewriter;

/// <summary>
/// One attempt to read a source as statements or as an expression, with what it takes to explain a failure. Jint will read
/// the text as a script, where <c>&lt;!--</c> starts a comment. To a module that is code, so a reading as a module refuses it.
/// </summary>
internal sealed class SourceReading
{
    private static readonly int Origin = FunctionParser.Lead.Length;
    private readonly List<(int Start, int End)> _comments = [];
    private readonly LineOpener _opener = new();
    private (Token Last, Token Second, Token Third) _recent;

    private SourceReading(string source) => Text = new string(' ', Origin) + source;

    /// <summary>What the offsets refer to.</summary>
    public string Text { get; }

    /// <summary>The top level, without empty statements. After an error it is incomplete.</summary>
    public List<Statement> Statements { get; } = [];

    public ParseError? Error { get; private set; }

    /// <summary>The token before the error.</summary>
    public Token LastToken => _recent.Last;

    public ExpressionStatement? OnlyExpression => Error is null && Statements is [ExpressionStatement only] ? only : null;

    /// <summary>A fence can be valid JavaScript, as a template with another for its tag.</summary>
    public Mistake? Fence => MarkdownFences.Find(Text, _comments);

    /// <summary>Where a function starts that the parser took for a declaration, and refused for having no name.</summary>
    public int? UnnamedFunctionStart
    {
        get
        {
            if (Error is null || !Text.AsSpan(Error.Index).StartsWith('(')) return null;
            var (keyword, before) = Is(_recent.Last, "*") ? (_recent.Second, _recent.Third) : (_recent.Last, _recent.Second);
            if (!Is(keyword, "function")) return null;
            return Is(before, "async") && before.Location.End.Line == keyword.Location.Start.Line ? before.Start : keyword.Start;
        }
    }

    public static SourceReading OfExpression(string source)
    {
        var reading = new SourceReading(source);
        reading.ReadExpression(Origin);
        return reading;
    }

    public static SourceReading OfStatements(string source)
    {
        var reading = new SourceReading(source);
        reading.Read(reading.Text);
        if (reading.UnnamedFunctionStart is { } start) return EndingInFunction(source, start) ?? reading;
        if (reading.Error is not { } error || reading._opener.Start is not { } parameters) return reading;

        // After a line with no semicolon, the parser takes an arrow's parameters for the arguments of a call.
        var second = EndingInFunction(source, parameters);
        var isAtArrow = reading.Text.AsSpan(error.Index).StartsWith("=>");
        return second is not null && (second.Error is null || isAtArrow) ? second : reading;
    }

    /// <summary>Where a last function in parentheses starts, which the line before it takes for the argument of a call.</summary>
    public int? FunctionTakenForArgument() =>
        _opener.Start is { } start && Statements is [.., var last] && last.Start < start
        && EndingInFunction(Text[Origin..], start) is { Error: null }
            ? start
            : null;

    public bool Is(Token token, string text) => token.GetRawValue(Text).SequenceEqual(text);

    /// <summary>Null unless the function is the last statement. An error inside it is the reading's error.</summary>
    private static SourceReading? EndingInFunction(string source, int start)
    {
        var reading = new SourceReading(source);
        reading.Read(reading.Text[..start]);
        if (reading.Error is not null) return null;
        var before = reading.Statements.Count;
        reading.ReadExpression(start);
        var isLast = reading.Statements[before..] is [ExpressionStatement only] && only.Expression.IsFunction();
        return isLast || reading.Error is not null ? reading : null;
    }

    private void ReadExpression(int start)
    {
        var first = Statements.Count;
        Read(string.Concat(FunctionParser.Lead, new string(' ', start - Origin), Text.AsSpan(start)));
        if (Error is not null) return;

        var withLead = (SequenceExpression)((ExpressionStatement)Statements[first]).Expression;
        var parts = NodeList.From(withLead.Expressions.Skip(1));
        var range = Range.From(parts[0].Start, withLead.End);
        var expression = parts.Count == 1 ? parts[0] : new SequenceExpression(parts) { Range = range };
        Statements[first] = new NonSpecialExpressionStatement(expression) { Range = Range.From(range.Start, Statements[first].End) };
    }

    private void Read(string text, bool asModule = false)
    {
        var commentsBefore = _comments.Count;
        _opener.Reset();
        var parser = new Parser(FunctionParser.Options with
        {
            AllowAwaitOutsideFunction = true,
            AllowImportExportEverywhere = true,
            AllowReturnOutsideFunction = true,
            OnComment = (in comment) => _comments.Add((comment.Start, comment.End)),
            OnNode = text.Length > NameBudget.SafeLength ? new NameBudget().OnNode : null,
            OnToken = (in token) => Note(token, asModule),
        });
        try
        {
            Program program = asModule ? parser.ParseModule(text) : parser.ParseScript(text, strict: true);
            Statements.AddRange(program.Body.Where(statement => statement is not EmptyStatement));
        }
        catch (ExportListException)
        {
            _comments.RemoveRange(commentsBefore, _comments.Count - commentsBefore);
            Read(text, asModule: true);
        }
        catch (ParseErrorException e)
        {
            Error = e.Error;
        }
    }

    private void Note(in Token token, bool asModule)
    {
        if (!asModule && Is(token, "{") && Is(_recent.Last, "export")) throw new ExportListException();
        if (asModule && token.Kind == TokenKind.Punctuator && Text.AsSpan(token.Start).StartsWith("<!--"))
        {
            throw new SyntaxErrorException(new("HtmlComment", "HTML comments are not allowed in modules", token.Start));
        }

        _opener.Note(token, _recent.Last);
        _recent = (token, _recent.Last, _recent.Second);
    }

    /// <summary>Only in a module can the parser look up the names of <c>export { … }</c>.</summary>
    private sealed class ExportListException : Exception;
}
