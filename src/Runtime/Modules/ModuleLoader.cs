using Jailed.Globals;
using Jailed.Permissions;
using Jint.Native;
using Jint.Runtime.Interop;

namespace Jailed.Modules;

/// <summary>One call's modules.</summary>
internal sealed class ModuleLoader(Sandbox sandbox, ModuleSet modules, Func<ICapabilities> capabilities)
{
    public ModuleSet Modules => modules;

    public Func<ICapabilities> Capabilities => capabilities;

    public JsValue Require => new ClrFunction(sandbox.Engine, "require", (_, arguments) => Import(arguments[0].ToString()));

    public JsValue Fetch => new ClrFunction(sandbox.Engine, "fetch", (_, _) => throw sandbox.Stop(new JailPermissionException("fetch is not granted.")));

    public JsValue Import(string specifier) => throw sandbox.Stop(new JailDependencyException($"'{specifier}' is not allowed."));
}
