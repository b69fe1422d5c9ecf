using System.Collections.Concurrent;
using Jailed.Capabilities;
using Jailed.Engines;
using Jailed.Globals;
using Jint;
using Jint.Native;
using Jint.Runtime.Descriptors;

namespace Jailed.Execution;

/// <summary>
/// One call's platform scripts. Each is parsed once in a process, and runs anew in each call that needs it. Like a built-in, it
/// counts no steps, shows in no stack trace, and works whatever the host has left out.
/// </summary>
internal sealed class PlatformLoader(Sandbox sandbox, Func<ICapabilities> capabilities)
{
    private static readonly ConcurrentDictionary<string, Lazy<(FunctionForm Code, FirstUse FirstRun)>> Parsed = [];
    private readonly Dictionary<string, JsObject> _modules = [];

    public CapabilityGate Gate => field ??= new(sandbox, capabilities);

    private JsValue Require => field ??= sandbox.Function("require", (_, arguments) => Load(arguments[0].AsString()));

    /// <summary>The exports of a script such as web/url, or of a module of natives. In a cycle they are those so far.</summary>
    public JsValue Load(string name)
    {
        if (_modules.TryGetValue(name, out var module)) return module.Get("exports");
        var isNative = name.StartsWith(NativeModule.Prefix, StringComparison.Ordinal);
        module = sandbox.NewObject(prototype: null);
        module.CreateDataProperty("exports", isNative ? NativeModules.Create(sandbox, Gate, name).Exports : new JsObject(sandbox.Engine));
        _modules[name] = module;
        if (!isNative) Run(name, module);
        return module.Get("exports");
    }

    private static (FunctionForm, FirstUse) Parse(string name)
    {
        using var reader = new StreamReader(typeof(PlatformLoader).Assembly.GetManifestResourceStream($"scripts/{name}")!);
        return (PreparedFunction.ForModule(reader.ReadToEnd(), StackTraces.HiddenFile).FormFor(countSteps: false), new());
    }

    private void Run(string name, JsObject module)
    {
        var parsed = Parsed.GetOrAdd(name, static key => new(() => Parse(key)));
        var (code, firstRun) = parsed.IsValueCreated ? parsed.Value : sandbox.Budget.OffTheClock(() => parsed.Value);
        var isLoaded = false;
        try
        {
            JsValue[] arguments = [module, module.Get("exports")];
            firstRun.Run(sandbox, () => code.Instantiate(sandbox, ValueOf).CallDirectly(JsValue.Undefined, arguments));
            isLoaded = true;
        }
        finally
        {
            if (!isLoaded) _modules.Remove(name);
        }

        if (!sandbox.Settings.BuiltIns.IsEmpty) HideLeftOut(name, module.Get("exports"));
    }

    private JsValue ValueOf(string name) => name == "require" ? Require : sandbox.WholeBuiltIn(name);

    /// <summary>An instance must not lead to a class that the host left out.</summary>
    private void HideLeftOut(string script, JsValue exports)
    {
        foreach (var (name, owner) in PlatformNames.Globals)
        {
            if (owner != script || sandbox.Settings.BuiltIns.Permits(name)) continue;
            if (exports.Get(name).Option("prototype") is not Jint.Native.Object.ObjectInstance members) continue;
            members.DefineOwnProperty("constructor", new PropertyDescriptor(JsValue.Undefined, PropertyFlag.NonEnumerable));
        }
    }
}
