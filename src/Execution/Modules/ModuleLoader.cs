using Jailed.Engines;
using Jailed.Globals;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Execution;

/// <summary>One call's modules. Each is loaded when first asked for, and then kept until the call ends.</summary>
internal sealed class ModuleLoader(Sandbox sandbox, ModuleSet modules, CapabilityGate gate) : IModuleSurroundings
{
    private readonly Dictionary<string, ObjectInstance> _loaded = [];
    private readonly Dictionary<string, ObjectInstance> _importBuilds = [];
    private readonly Dictionary<string, ObjectInstance> _namespaces = [];
    private readonly Dictionary<string, JsValue> _ofNode = [];
    private FileSystemModule? _files;
    private ChildProcessModule? _programs;
    private ModuleGlobals? _globals;
    private JsValue? _bundleTable;

    public JsValue Require => field ??= sandbox.Function("require", (_, arguments) => Load(NameIn(arguments)));

    private string? Asker => StackTraces.RunningModule(sandbox.Engine);

    /// <summary>Imports come before any of the function's code, so it cannot make them slow.</summary>
    public JsValue Import(string specifier) => sandbox.Budget.OffTheClock(() => NamespaceOf(specifier));

    public string? NameOf(ObjectInstance value) =>
        ReferenceEquals(value, _globals) ? "" : _ofNode.FirstOrDefault(module => ReferenceEquals(module.Value, value)).Key;

    public JsValue? Loaded(string specifier) => _ofNode.GetValueOrDefault(NodeModules.WithoutPrefix(specifier));

    /// <summary>The module's exports by name, and as <c>default</c> its own default export or else the whole.</summary>
    private ObjectInstance NamespaceOf(string specifier)
    {
        if (_namespaces.TryGetValue(specifier, out var known)) return known;
        var importBuild = ImportBuild(specifier);
        var exports = importBuild ?? Load(specifier);
        var names = sandbox.NewObject(prototype: null);
        if (exports is ObjectInstance source)
        {
            foreach (var key in source.GetOwnPropertyKeys(Types.String).Where(key => source.GetOwnProperty(key).Enumerable))
            {
                sandbox.Poll();
                names.CreateDataProperty(key, source.Get(key));
            }
        }

        var isEsModule = importBuild is not null || exports.IsOn("__esModule");
        if (!isEsModule || !names.HasOwnProperty("default")) names.CreateDataProperty("default", exports);
        return _namespaces[specifier] = names;
    }

    private JsValue Load(string specifier)
    {
        if (_loaded.TryGetValue(specifier, out var module)) return module.Get("exports");
        if (modules.IsHostModule(specifier))
        {
            return LoadOnce(_loaded, specifier, module => Evaluate(() => modules.HostModule(specifier), module, Require));
        }

        if (!modules.IsBundled(specifier)) return LoadFromNode(specifier);
        return LoadOnce(_loaded, specifier, module => module.Set("exports", FromBundle(specifier) ?? throw NoCodeFor(specifier)));
    }

    /// <summary>The namespace of a package's own build for <c>import</c>, or null if the bundle has none.</summary>
    private ObjectInstance? ImportBuild(string specifier)
    {
        if (modules.IsHostModule(specifier) || !modules.IsBundled(specifier)) return null;
        var names = LoadOnce(_importBuilds, specifier, module => module.Set("exports", FromBundle("import:" + specifier) ?? JsValue.Null));
        return names as ObjectInstance;
    }

    /// <summary>A module is listed before it runs, so that a cycle finds its exports so far, as in Node.</summary>
    private JsValue LoadOnce(Dictionary<string, ObjectInstance> list, string specifier, Action<ObjectInstance> fill)
    {
        var module = list[specifier] = NewModule();
        var isLoaded = false;
        try
        {
            isLoaded = sandbox.Budget.Loading(modules.LoadingAllowance, () =>
            {
                fill(module);
                return true;
            });
        }
        catch (JailException e)
        {
            throw sandbox.Stop(e is JailCompileException refused ? ModuleChecks.Refusal(specifier, refused) : e);
        }
        finally
        {
            if (!isLoaded) list.Remove(specifier);
        }

        return module.Get("exports");
    }

    private JsValue? FromBundle(string key)
    {
        if (_bundleTable is null)
        {
            var module = NewModule();
            Evaluate(modules.Bundle, module, RequireForPackages());
            _bundleTable = module.Get("exports");
        }

        return _bundleTable.Option(key) is { TakesCalls: true } load ? load.CallDirectly(JsValue.Undefined, []) : null;
    }

    private static JailDependencyException NoCodeFor(string specifier) =>
        new($"The bundle lists {specifier.Quoted()} but has no code for it.");

    /// <summary>What a package requires of other packages is linked inside the bundle, and it never gets the host's modules.</summary>
    private ObjectInstance RequireForPackages()
    {
        var require = sandbox.Function("require", (_, arguments) => LoadFromNode(NameIn(arguments)));
        require.CreateDataProperty("named", sandbox.Function("named", (_, arguments) => NameStandIn(NameIn(arguments), arguments.At(1))));
        return require;
    }

    /// <summary>A bundle says what stands in for one of Node's modules. That changes only the words of errors.</summary>
    private JsValue NameStandIn(string name, JsValue exports)
    {
        if (NodeModules.Known.Contains(name)) _ofNode[name] = exports;
        return JsValue.Undefined;
    }

    private JsValue LoadFromNode(string specifier) => _ofNode[NodeModules.WithoutPrefix(specifier)] = ExportsOf(specifier);

    private JsValue ExportsOf(string specifier) => NodeModules.Classify(specifier) switch
    {
        NodeModule.Files => (_files ??= new(sandbox, gate)).Sync,
        NodeModule.FilePromises => (_files ??= new(sandbox, gate)).Promises,
        NodeModule.Programs => (_programs ??= new(sandbox, gate)).Exports,
        NodeModule.Platform or NodeModule.Process when NodeModules.IsPermitted(specifier, sandbox.Settings) =>
            sandbox.PlatformScript(PlatformNames.ScriptOf(NodeModules.WithoutPrefix(specifier))),
        NodeModule.Refused or NodeModule.Addon => throw sandbox.Stop(
            new JailPermissionException(NodeModules.WhyRefused(specifier) + (Asker is { } asker ? $" {asker} needs it." : ""))),

        // Catchable, since packages try for modules that they can do without.
        _ => throw sandbox.CodedError(sandbox.Intrinsics.Error, "MODULE_NOT_FOUND", NodeModules.WhyNotFound(specifier, Asker)),
    };

    private void Evaluate(Func<PreparedFunction> parse, ObjectInstance module, JsValue require)
    {
        var globals = _globals ??= new(sandbox);
        sandbox.Surroundings = this;
        var code = sandbox.Budget.OffTheClock(() => parse().FormFor(countSteps: sandbox.Steps is not null));
        var body = code.Instantiate(sandbox, name => name == "require" ? require : globals.Get(name));
        var exports = module.Get("exports");
        body.CallDirectly(exports, [module, exports]);
    }

    private JsObject NewModule()
    {
        var module = new JsObject(sandbox.Engine);
        module.CreateDataProperty("exports", new JsObject(sandbox.Engine));
        return module;
    }

    private string NameIn(JsValue[] arguments) => sandbox.Text(arguments.At(0), "A module's name");
}
