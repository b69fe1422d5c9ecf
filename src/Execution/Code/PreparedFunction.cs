using Acornima.Ast;
using Jailed.Engines;
using Jailed.Globals;
using Jailed.Rewriter;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Runtime.Interpreter;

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
    private static readonly ScriptPreparationOptions Preparation = new() { FoldConstants = false };
    private static readonly RewriteRules ModuleRules = new(new GlobalPolicy(JailBuiltIns.Default, [])) { IsModule = true };

    private readonly Lock _gate = new();
    private readonly string _source;
    private readonly RewriteRules _rules;
    private readonly string _fileName;
    private readonly int _stackNeeded;
    private SourceRewriter? _analysis;
    private Form? _counting;
    private Form? _plain;

    public PreparedFunction(string source, RewriteRules rules, SourceRewriter analysis, string fileName)
    {
        (_source, _rules, _analysis, _fileName) = (source, rules, analysis, fileName);
        _stackNeeded = analysis.Depth > ShallowDepth ? analysis.Depth * StackPerLevel : 0;
    }

    /// <summary>A CommonJS module. Its function takes <c>module</c> and <c>exports</c>.</summary>
    public static PreparedFunction ForModule(string source, string fileName)
    {
        var analysis = Analyze(source, ModuleRules);
        return analysis.Diagnostics.Count > 0 ? throw new JailCompileException(analysis.Diagnostics) : new(source, ModuleRules, analysis, fileName);
    }

    public static SourceRewriter Analyze(string source, RewriteRules rules) => RoomyStack.Run(() => SourceRewriter.Analyze(source, rules));

    /// <summary>Prepares a form now, and returns its text.</summary>
    public string Prepare(bool countSteps) => FormFor(countSteps).Rewritten.Text;

    /// <summary>Prepares the form that a call needs.</summary>
    public PreparedFunction ReadyFor(Sandbox sandbox)
    {
        FormFor(((Call)sandbox).Steps is not null);
        return this;
    }

    /// <summary>Makes the function in a call's engine, with a value for each of its free names.</summary>
    public JsValue Instantiate(Sandbox sandbox, Func<string, JsValue> freeName)
    {
        var call = (Call)sandbox;
        var form = FormFor(call.Steps is not null);
        var (checkpoints, globals) = (form.Rewritten.Checkpoints, form.Rewritten.Globals);
        if (form.HasRegExp) call.BuiltIns.GuardConstructor("RegExp");
        if (form.HasBigInt) call.BuiltIns.GuardConstructor("BigInt");
        if (form.HasArrayRest || form.HasArrayParameter) call.BuiltIns.GuardArrayPatterns(form.HasArrayRest);
        if (_stackNeeded > 0) call.Steps ??= new(call, isShared: true);

        var arguments = new JsValue[checkpoints.Count + globals.Count];
        for (var i = 0; i < checkpoints.Count; i++)
        {
            arguments[i] = checkpoints[i] switch
            {
                Checkpoint.FarIndex => Growth.FarIndex(call),
                Checkpoint.Import => freeName(CompiledFunction.ImportName),
                var checkpoint => new CheckpointFunction(call, checkpoint, _stackNeeded),
            };
        }

        for (var i = 0; i < globals.Count; i++) arguments[checkpoints.Count + i] = freeName(globals[i]);

        // Engine.Evaluate would also run pending promise jobs, too early when a module loads in the middle of a call.
        var function = call.Intrinsics.Function;
        var wrapper = function.OrdinaryFunctionCreate(function.PrototypeObject, new JintFunctionDefinition(form.Wrapper), FunctionThisMode.Strict, call.Realm.GlobalEnv, null);
        var result = wrapper.Call(form.HasThis ? new TopLevelThis(call) : JsValue.Undefined, arguments);
        if (checkpoints.Contains(Checkpoint.Step)) call.Steps!.Watch((Function)result, form.Rewritten.FuelName);
        return result;
    }

    private Form FormFor(bool countSteps)
    {
        countSteps |= _stackNeeded > 0;
        ref var form = ref countSteps ? ref _counting : ref _plain;
        if (Volatile.Read(ref form) is { } ready) return ready;
        lock (_gate) return form ??= RoomyStack.Run(() => NewForm(countSteps));
    }

    private Form NewForm(bool countSteps)
    {
        // The analysis holds a second syntax tree, so it is kept only until its first use.
        var rewritten = (_analysis ?? SourceRewriter.Analyze(_source, _rules)).Rewrite(countSteps);
        _analysis = null;
        Script script;
        try
        {
            script = Engine.PrepareScript(rewritten.Text, StackTraces.Register(_fileName, rewritten.Map), strict: true, Preparation).Program!;
        }
        catch (ScriptPreparationException e)
        {
            throw new JailCompileException([new(DiagnosticCodes.TooComplex, $"The function is too complex to run. {e.InnerException?.Message}", new(0, 0, 1, 1))]);
        }

        var form = new Form(rewritten, (IFunction)((ExpressionStatement)script.Body[0]).Expression);
        Adjust(script, form);
        return form;
    }

    private static void Adjust(Script script, Form form)
    {
        var pending = new Stack<Node>([script]);
        while (pending.TryPop(out var node))
        {
            // With tail calls, runaway recursion would never be a RangeError, and stack traces would lose frames.
            if (node is IFunction function) new JintFunctionDefinition(function).Initialize().TailCallMarkersInitialized = 1;
            if (node is RegExpLiteral literal) RegExpProgram.Attach(literal);
            form.HasRegExp |= node is RegExpLiteral;
            form.HasArrayRest |= node is ArrayPattern { Elements: [.., RestElement] };
            form.HasArrayParameter |= node is IFunction { Params: var parameters } && parameters.Any(HasArrayPattern);
            form.HasThis |= node is ThisExpression;
            form.HasBigInt |= node is BigIntLiteral;
            foreach (var child in node.ChildNodes) pending.Push(child);
        }
    }

    private static bool HasArrayPattern(Node pattern) => pattern switch
    {
        AssignmentPattern withDefault => HasArrayPattern(withDefault.Left),
        Property property => HasArrayPattern(property.Value),
        ObjectPattern or RestElement => pattern.ChildNodes.Any(HasArrayPattern),
        _ => pattern is ArrayPattern,
    };

    private sealed record Form(RewrittenFunction Rewritten, IFunction Wrapper)
    {
        public bool HasRegExp { get; set; }

        public bool HasBigInt { get; set; }

        public bool HasThis { get; set; }

        public bool HasArrayRest { get; set; }

        public bool HasArrayParameter { get; set; }
    }
}
