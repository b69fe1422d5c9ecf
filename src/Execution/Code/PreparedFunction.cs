using Jailed.Engines;
using Jailed.Globals;
using Jailed.Rewriter;

namespace Jailed.Execution;

/// <summary>
/// An accepted source, ready for any number of engines. It has two forms, each prepared when first needed: one counts
/// steps, for a call that limits or reports them, and one does not.
/// </summary>
internal sealed class PreparedFunction : ISharedBetweenCalls
{
    /// <summary>Jint checks the stack when a function starts, and its reserve lasts for about this much nesting.</summary>
    private const int ShallowDepth = 72;
    private const int StackPerLevel = 1024;
    private static readonly RewriteRules ModuleRules = new(new GlobalPolicy(BuiltInRestrictions.None, [])) { IsDependency = true };

    private readonly Lock _gate = new();
    private readonly string _source;
    private readonly RewriteRules _rules;
    private readonly string _fileName;
    private readonly int _stackNeeded;
    private SourceRewriter? _analysis;
    private FunctionForm? _counting;
    private FunctionForm? _plain;

    public PreparedFunction(string source, RewriteRules rules, SourceRewriter analysis, string fileName)
    {
        (_source, _rules, _analysis, _fileName) = (source, rules, analysis, fileName);
        _stackNeeded = analysis.Depth > ShallowDepth ? analysis.Depth * StackPerLevel : 0;
    }

    /// <summary>A CommonJS module. Its function takes <c>module</c> and <c>exports</c>.</summary>
    public static PreparedFunction ForModule(string source, string fileName)
    {
        var analysis = Analyze(source, ModuleRules);
        return analysis.Diagnostics.Count > 0
            ? throw new JailCompileException(analysis.Diagnostics)
            : new(source, ModuleRules, analysis, fileName);
    }

    public static SourceRewriter Analyze(string source, RewriteRules rules) => RoomyStack.Run(() => SourceRewriter.Analyze(source, rules));

    public FunctionForm FormFor(bool countSteps)
    {
        countSteps |= _stackNeeded > 0;
        ref var form = ref countSteps ? ref _counting : ref _plain;
        if (Volatile.Read(ref form) is { } ready) return ready;
        lock (_gate) return form ??= RoomyStack.Run(() => NewForm(countSteps));
    }

    private FunctionForm NewForm(bool countSteps)
    {
        // The analysis holds a second syntax tree, so it is kept only until its first use.
        var rewritten = (_analysis ?? SourceRewriter.Analyze(_source, _rules)).Rewrite(countSteps);
        _analysis = null;
        return new(rewritten, _fileName, _stackNeeded);
    }
}
