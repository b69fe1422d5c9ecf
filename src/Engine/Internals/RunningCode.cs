using Acornima.Ast;
using Jint;
using Jint.Native;
using Jint.Native.Function;

namespace Jailed.Engines;

/// <summary>What compiled code tells of itself, since the interpreter has no context for it.</summary>
internal interface IRunningCode
{
    /// <summary>Its activations, of functions and of loops.</summary>
    int Count { get; }

    /// <summary>What it adds to the interpreter's count of nested calls.</summary>
    int CallDepth { get; }

    /// <summary>Null unless the innermost code is compiled.</summary>
    Function? Function { get; }

    Function FunctionAt(int index);

    /// <summary>The value of one of the innermost code's own variables, or else the environment in which to look.</summary>
    (JsValue? Value, JsValue? Scope) Find(Identifier name);
}

/// <summary>The same questions for an engine, whichever way its code runs.</summary>
internal static class RunningCode
{
    extension(Engine engine)
    {
        /// <summary>Null until some has run.</summary>
        public IRunningCode? CompiledCode => (IRunningCode?)engine._runningCode;

        public Function? RunningFunction => engine.CompiledCode?.Function ?? engine.ExecutionContext.Function;

        /// <summary>The first context is the global one.</summary>
        public int CallDepth => engine._executionContexts.Count - 1 + (engine.CompiledCode?.CallDepth ?? 0);
    }
}
