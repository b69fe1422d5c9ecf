using Jailed.Globals;
using Jailed.Rewriter;

namespace Jailed.Execution;

/// <summary>A source after every pass has looked at it.</summary>
internal sealed class CheckedSource
{
    public CheckedSource(string source, IReadOnlyList<string> globalNames, Settings settings)
    {
        (Text, Settings, GlobalNames) = (source, settings, globalNames);
        Policy = new(settings.BuiltIns, globalNames);
        Rules = new(Policy)
        {
            Form = settings.Form,
            Syntax = settings.Syntax,
            MaxSourceLength = settings.MaxSourceLength,
            MaxNestingDepth = settings.MaxNestingDepth,
        };
        Analysis = PreparedFunction.Analyze(source, Rules);
    }

    public string Text { get; }

    public Settings Settings { get; }

    public IReadOnlyList<string> GlobalNames { get; }

    public GlobalPolicy Policy { get; }

    public RewriteRules Rules { get; }

    public SourceRewriter Analysis { get; }

    public IReadOnlyList<JailDiagnostic> ModuleDiagnostics => ModuleChecks.Check(Analysis.Requests, Settings);

    public void ThrowIfRefused()
    {
        if (Analysis.Diagnostics.Count > 0) throw new JailCompileException(Analysis.Diagnostics);
    }
}
