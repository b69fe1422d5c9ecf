using Jailed.HostValues;
using Jailed.Rewriter;
using Jint;
using Jint.Native;
using Jint.Runtime.Interop;

namespace Jailed.Execution;

/// <summary>Gives one call's function a value for each name that it does not declare itself.</summary>
internal sealed class FreeNames(Call call, BoundGlobals globals)
{
    private ModuleLoader Loader => field ??= new(call, call.Function.Modules, call.Platform.Gate);

    public JsValue ValueOf(string name) => name switch
    {
        _ when call.Function.Policy.IsDeclared(name) => call.Host.Global(globals, name),
        GlobalChecker.Require => Loader.Require,
        FunctionForm.ImportName => Importer(Loader),
        _ => call.BuiltIn(name) ?? JsValue.Undefined,
    };

    private ClrFunction Importer(ModuleLoader loader) =>
        new(call.Engine, FunctionForm.ImportName, (_, arguments) => loader.Import(arguments[0].AsString()));
}
