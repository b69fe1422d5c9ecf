using System.Text;

namespace Jailed.Rewriter;

/// <summary>Runs the passes in order. <see cref="Analyze"/> finds every problem, and <see cref="Rewrite"/> emits the text.</summary>
internal sealed class SourceRewriter
{
    private readonly string _source;
    private readonly int _origin;
    private readonly ModuleOwners? _owners;
    private readonly ParsedSource? _parsed;
    private readonly ScopeResolver? _scopes;

    private SourceRewriter(string source, RewriteRules rules)
    {
        (_source, _origin) = (source, FunctionParser.OriginFor(rules));
        _owners = rules.IsDependency ? new(source) : null;
        var diagnostics = new Diagnostics(source, _origin);
        var subset = new SubsetChecker(rules, diagnostics);
        var globals = new GlobalChecker(rules, diagnostics);
        _parsed = new SourceParser(rules, diagnostics).Parse(source);
        if (_parsed is not null) subset.Check(_parsed);
        if (_parsed is not null && !subset.IsTooDeep)
        {
            _scopes = ScopeResolver.Resolve(_parsed);
            globals.Check(_parsed, _scopes.FreeNames);
        }

        (Diagnostics, Globals, Requests, Depth) = (diagnostics.InSourceOrder(), globals.Globals, globals.Requests, subset.Depth);
    }

    public IReadOnlyList<JailDiagnostic> Diagnostics { get; }

    public IReadOnlyList<string> Globals { get; }

    public IReadOnlyList<ModuleRequest> Requests { get; }

    /// <summary>The deepest nesting of the source.</summary>
    public int Depth { get; }

    public static SourceRewriter Analyze(string source, RewriteRules rules) => new(source, rules);

    /// <summary>
    /// Emits a wrapper that takes the checkpoints and then the globals, and returns the function. It also
    /// keeps an arrow's <c>this</c> from being Jint's global object.
    /// </summary>
    public RewrittenFunction Rewrite(bool countSteps)
    {
        if (_parsed is null || _scopes is null || Diagnostics.Count > 0)
        {
            throw new InvalidOperationException("A refused source cannot be rewritten.");
        }

        var names = new InjectedNames(_scopes.DollarNames);
        var splicer = new Splicer(_parsed.Text, _parsed.TopLevel is [var first, ..] ? first.Start : _origin);
        var growth = new GrowthRules(new ValueKinds(_scopes.Stores));
        var writer = new TopLevelWriter(_parsed, splicer, names, new(_parsed.Text, splicer, names, growth, countSteps));
        writer.Write();
        var (code, segments) = splicer.Finish(_parsed.TopLevel is [.., var last] ? last.End : _origin);

        var locals = new StringBuilder();
        if (names.Used.Contains(Checkpoint.Step)) locals.Append("let " + names.Fuel + " = 0; ");
        if (names.UsesValue) locals.Append("let " + names.Value() + "; ");
        locals.Append(writer.Bindings());
        var parameters = string.Join(", ", names.Used.Select(checkpoint => names[checkpoint]).Concat(Globals));
        var header = $"(function ({parameters}) {{ \"use strict\"; {locals}return ({writer.Head}";
        var text = $"{header}{code}{writer.Tail}); }})";
        var map = new PositionMap(_source, _origin, text, header.Length, segments) { Owners = _owners };
        return new(text, _parsed.Kind, names.Used, Globals, names.Fuel, map);
    }
}

/// <summary>The text for Jint, and what its wrapper must be called with.</summary>
internal sealed record RewrittenFunction(
    string Text, SourceKind Kind, IReadOnlyList<Checkpoint> Checkpoints, IReadOnlyList<string> Globals, string FuelName, PositionMap Map);
