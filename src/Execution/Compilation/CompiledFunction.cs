using Jailed.Capabilities;
using Jailed.Globals;
using Jailed.HostValues;
using Jailed.Rewriter;
using Jailed.Workers;
using Jint;
using Jint.Native;
using Jint.Runtime.Interop;

namespace Jailed.Execution;

/// <summary>A function with its options, its declared globals and its modules: all that its calls share.</summary>
internal sealed class CompiledFunction : ISharedBetweenCalls
{
    /// <summary>Stands for the import checkpoint among free names. No source can spell it.</summary>
    public const string ImportName = "import";

    private readonly GlobalPolicy _policy;
    private readonly ModuleSet _modules;
    private readonly bool _hasModules;

    public CompiledFunction(CheckedSource source)
    {
        source.ThrowIfRefused();
        if (source.ModuleDiagnostics is [var first, ..])
        {
            throw new JailDependencyException(first.Message) { Line = first.Span.Line, Column = first.Span.Column };
        }

        (Source, Options, _policy) = (source.Text, source.Options, source.Policy);
        GlobalNames = source.GlobalNames;
        Globals = new(GlobalNames);
        EngineOptions = EngineSetup.For(Options);
        _modules = ModuleSet.Link(source.Analysis.Requests, Options);
        _hasModules = source.Analysis.Requests.Count > 0;
        Prepared = new(Source, source.Rules, source.Analysis, Options.FileName);
        Prepared.Prepare(LimitsSteps);
        if (Options.Workers is not null) Definition = new(source);
    }

    public string Source { get; }

    public JailOptions Options { get; }

    public IReadOnlyList<string> GlobalNames { get; }

    public DeclaredGlobals Globals { get; }

    public Options EngineOptions { get; }

    public PreparedFunction Prepared { get; }

    /// <summary>What a worker needs to compile the same function. Null without workers.</summary>
    public FunctionDefinition? Definition { get; }

    private bool LimitsSteps => Options.MaxSteps is not null || Options.MaxCallDepth is not null;

    public JsValue Instantiate(Call call, in CallRequest request)
    {
        if (LimitsSteps || request.WantsProfile) call.Steps = new(call, _hasModules);
        var globals = request.Globals;
        call.RemoteHost?.Attach(call);
        ModuleLoader? loader = null;
        return Prepared.Instantiate(call, FreeName);

        ModuleLoader Loader() => loader ??= new(call, _modules, () => call.RemoteHost ?? HostCapabilities.For(call));

        JsValue FreeName(string name) => name switch
        {
            _ when _policy.IsDeclared(name) => call.Host.Global(globals, name),
            GlobalChecker.Require => Loader().Require,
            "fetch" => Loader().Fetch,
            ImportName => new ClrFunction(call.Engine, ImportName, (_, arguments) => Loader().Import(arguments[0].AsString())),
            _ => call.BuiltIn(name)!,
        };
    }
}
