using Acornima.Ast;
using Jailed.Compiler;
using Jailed.Engines;
using Jailed.Globals;
using Jailed.Rewriter;
using Jint;
using Jint.Native;
using Jint.Native.Function;

namespace Jailed.Execution;

/// <summary>One rewritten text of a function, parsed once for all engines, and what an engine must guard before it runs.</summary>
internal sealed class FunctionForm : ISharedBetweenCalls
{
    /// <summary>Stands for the import checkpoint among free names. No source can spell it.</summary>
    public const string ImportName = "import";

    private static readonly ScriptPreparationOptions Preparation = new() { FoldConstants = false };

    private readonly RewrittenFunction _rewritten;
    private readonly IFunction _wrapper;
    private readonly int _stackNeeded;
    private bool _hasRegExp;
    private bool _hasBigInt;
    private bool _hasThis;
    private bool _hasArrayRest;
    private bool _hasArrayParameter;

    static FunctionForm() => ErrorWording.Install(() => ScriptThread.Current.Running?.Call.Engine);

    public FunctionForm(RewrittenFunction rewritten, string fileName, int stackNeeded)
    {
        var script = Parse(rewritten, fileName);
        (_rewritten, _wrapper, _stackNeeded) = (rewritten, (IFunction)((ExpressionStatement)script.Body[0]).Expression, stackNeeded);
        AuthorText.Register(script, rewritten.Map);
        var hotCode = new HotCode(_wrapper, rewritten.Checkpoints);
        var pending = new Stack<Node>([script]);
        while (pending.TryPop(out var node))
        {
            Adjust(node);
            hotCode.Watch(node);
            foreach (var child in node.ChildNodes) pending.Push(child);
        }
    }

    public string Text => _rewritten.Text;

    /// <summary>True if the function only runs a module's top level, and gives an <see cref="ExportedFunction"/>.</summary>
    public bool IsModule => _rewritten.Kind is SourceKind.Script or SourceKind.EsModule or SourceKind.CommonJs;

    /// <summary>Makes the function in a call's engine, with a value for each of its free names.</summary>
    public JsValue Instantiate(Sandbox sandbox, Func<string, JsValue> freeName)
    {
        var (checkpoints, globals) = (_rewritten.Checkpoints, _rewritten.Globals);
        if (_hasRegExp) sandbox.GuardConstructor("RegExp");
        if (_hasBigInt) sandbox.GuardConstructor("BigInt");
        if (_hasArrayRest || _hasArrayParameter) sandbox.GuardArrayPatterns(_hasArrayRest);
        if (_stackNeeded > 0) sandbox.Steps ??= new(sandbox, isShared: true);

        var arguments = new JsValue[checkpoints.Count + globals.Count];
        for (var i = 0; i < checkpoints.Count; i++)
        {
            arguments[i] = checkpoints[i] switch
            {
                Checkpoint.FarIndex => Growth.FarIndex(sandbox),
                Checkpoint.Import => freeName(ImportName),
                var checkpoint => new LeafFunction<CheckpointBody>(sandbox.Engine, sandbox.Realm, new(sandbox, checkpoint, _stackNeeded)),
            };
        }

        for (var i = 0; i < globals.Count; i++) arguments[checkpoints.Count + i] = freeName(globals[i]);

        // Engine.Evaluate would also run pending promise jobs, too early when a module loads in the middle of a call.
        var wrapper = ScriptCode.Instantiate(sandbox.Realm, _wrapper);
        var result = wrapper.Call(ThisFor(sandbox), arguments);
        if (checkpoints.Contains(Checkpoint.Step)) sandbox.Steps!.Watch((Function)result, _rewritten.FuelName);
        return result;
    }

    private JsValue ThisFor(Sandbox sandbox) => _rewritten.Kind switch
    {
        SourceKind.CommonJs => new JsObject(sandbox.Engine),
        not SourceKind.EsModule when _hasThis => sandbox.GlobalObject,
        _ => JsValue.Undefined,
    };

    private static Script Parse(RewrittenFunction rewritten, string fileName)
    {
        try
        {
            return Engine.PrepareScript(rewritten.Text, StackTraces.Register(fileName, rewritten.Map), strict: true, Preparation).Program!;
        }
        catch (ScriptPreparationException e)
        {
            var message = $"The function is too complex to run. {e.InnerException?.Message}";
            throw new JailCompileException([new(DiagnosticCodes.TooComplex, message, new(0, 0, 1, 1))]);
        }
    }

    private static bool HasArrayPattern(Node pattern) => pattern switch
    {
        AssignmentPattern withDefault => HasArrayPattern(withDefault.Left),
        Property property => HasArrayPattern(property.Value),
        ObjectPattern or RestElement => pattern.ChildNodes.Any(HasArrayPattern),
        _ => pattern is ArrayPattern,
    };

    private void Adjust(Node node)
    {
        // With tail calls, runaway recursion would never be a RangeError, and stack traces would lose frames.
        if (node is IFunction function) ScriptCode.DisableTailCalls(function);
        if (node is RegExpLiteral literal) RegExpProgram.Attach(literal);
        _hasRegExp |= node is RegExpLiteral;
        _hasArrayRest |= node is ArrayPattern { Elements: [.., RestElement] };
        _hasArrayParameter |= node is IFunction { Params: var parameters } && parameters.Any(HasArrayPattern);
        _hasThis |= node is ThisExpression;
        _hasBigInt |= node is BigIntLiteral;
    }
}
