using Acornima.Ast;
using Jint.Native.Function;
using Jint.Runtime;
using Jint.Runtime.Interpreter;

namespace Jailed.Engines;

/// <summary>Turns parsed code into functions.</summary>
internal static class ScriptCode
{
    /// <summary>A strict function in the global scope. It runs no code and no promise job.</summary>
    public static Function Instantiate(Realm realm, IFunction code)
    {
        var (functions, definition) = (realm.Intrinsics.Function, new JintFunctionDefinition(code));
        return functions.OrdinaryFunctionCreate(functions.PrototypeObject, definition, FunctionThisMode.Strict, realm.GlobalEnv, null);
    }

    public static void DisableTailCalls(IFunction code) => new JintFunctionDefinition(code).Initialize().TailCallMarkersInitialized = 1;
}
