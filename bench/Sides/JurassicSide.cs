using Jurassic;
using Jurassic.Library;

namespace Jailed.Benchmarks.Sides;

internal sealed class JurassicSide : Side
{
    public override Func<object[], object>? Compile(string source)
    {
        try
        {
            var script = CompiledEval.Compile(new StringScriptSource($"({source})"));
            return arguments => ((FunctionInstance)script.Evaluate(new ScriptEngine())).Call(Undefined.Value, arguments);
        }
        catch (Exception e) when (e is JavaScriptException or Jurassic.Compiler.SyntaxErrorException)
        {
            return null;
        }
    }
}
