using Jailed.Engines;
using Jailed.Globals;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Jailed.Execution;

/// <summary>
/// The global object that modules see, private to one call. It has the permitted built-ins, and the few names that
/// packages cannot load without. It is not the engine's global object, and it never has the host's globals.
/// </summary>
internal sealed class ModuleGlobals(Sandbox sandbox) : ObjectInstance(sandbox.Engine)
{
    /// <summary>Built-ins are fetched on first use, since most modules use few.</summary>
    public override PropertyDescriptor GetOwnProperty(JsValue property)
    {
        var own = base.GetOwnProperty(property);
        if (own != PropertyDescriptor.Undefined || property is not JsString || Find(property.ToString()) is not { } value) return own;
        var found = new PropertyDescriptor(value, PropertyFlag.NonEnumerable);
        SetOwnProperty(property, found);
        return found;
    }

    private JsValue? Find(string name) => name switch
    {
        "globalThis" or "self" or "global" => this,
        "Proxy" => sandbox.Proxy,
        "Function" => new InertFunction(sandbox, this),
        "fetch" => sandbox.WholeBuiltIn(name),
        _ when PlatformNames.OfModules.TryGetValue(name, out var script) =>
            sandbox.Settings.BuiltIns.LeavesOut(name) ? null : sandbox.PlatformScript(script),
        _ => sandbox.BuiltIn(name),
    };

    /// <summary>Serves for <c>Function.prototype</c> and <c>instanceof</c>, and makes no code.</summary>
    private sealed class InertFunction : Constructor
    {
        /// <summary>The old way to the global object. It is answered without being compiled.</summary>
        private static readonly string[] AskingForGlobals = ["return this", "return this;"];
        private readonly Sandbox _sandbox;
        private readonly ModuleGlobals _globals;

        public InertFunction(Sandbox sandbox, ModuleGlobals globals) : base(sandbox.Engine, "Function")
        {
            (_sandbox, _globals) = (sandbox, globals);
            this.StoredPrototype = sandbox.Intrinsics.FunctionMembers;
            _prototypeDescriptor = new PropertyDescriptor(this.StoredPrototype, PropertyFlag.AllForbidden);
        }

        public override JsValue Call(JsValue thisObject, JsValue[] arguments) => Construct(arguments, this);

        public override ObjectInstance Construct(JsValue[] arguments, JsValue newTarget)
        {
            if (arguments is [JsString body] && AskingForGlobals.Any(body.Equals))
            {
                return _sandbox.Function("anonymous", (_, _) => _globals);
            }

            var message = MissingFeatures.RunningModuleNeeds(Engine, MissingFeatures.CodeFromStrings);
            throw new JavaScriptException(Engine.Intrinsics.EvalErrorConstructor, message ?? "Code cannot be made from strings here.");
        }
    }
}
