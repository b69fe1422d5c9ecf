using Jailed.Globals;
using Jailed.Rewriter;

namespace Jailed.Execution;

/// <summary>A source after the host's arguments were validated and every pass has looked at it.</summary>
internal sealed class CheckedSource
{
    public CheckedSource(string source, IEnumerable<string>? globalNames, JailOptions? options)
    {
        ArgumentNullException.ThrowIfNull(source);
        (Text, Options, GlobalNames) = (source, options ?? OptionChecks.Defaults, [.. globalNames ?? []]);
        OptionChecks.Validate(Options);
        OptionChecks.ValidateNames(GlobalNames);
        Policy = new(Options.BuiltIns, GlobalNames);
        Rules = new(Policy) { Syntax = Options.Syntax, MaxSourceLength = Options.MaxSourceLength, MaxNestingDepth = Options.MaxNestingDepth };
        Analysis = PreparedFunction.Analyze(source, Rules);
    }

    public string Text { get; }

    public JailOptions Options { get; }

    public IReadOnlyList<string> GlobalNames { get; }

    public GlobalPolicy Policy { get; }

    public RewriteRules Rules { get; }

    public SourceRewriter Analysis { get; }

    public IReadOnlyList<JailDiagnostic> ModuleDiagnostics => ModuleSet.Check(Analysis.Requests, Options);

    public void ThrowIfRefused()
    {
        if (Analysis.Diagnostics.Count > 0) throw new JailCompileException(Analysis.Diagnostics);
    }
}
