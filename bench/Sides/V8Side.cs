using Microsoft.ClearScript;
using Microsoft.ClearScript.V8;

namespace Jailed.Benchmarks.Sides;

/// <summary>ClearScript, with one runtime for the process and a new context for each call.</summary>
internal sealed class V8Side : Side
{
    private static readonly V8Runtime Runtime = new();

    public override Func<object[], object> Compile(string source)
    {
        var script = Runtime.Compile($"'use strict'; ({source})");
        return arguments =>
        {
            using var engine = Runtime.CreateScriptEngine(V8ScriptEngineFlags.EnableTaskPromiseConversion);
            var result = ((ScriptObject)engine.Evaluate(script)).InvokeAsFunction(arguments);
            return result is Task<object> task ? task.GetAwaiter().GetResult() : result;
        };
    }
}
