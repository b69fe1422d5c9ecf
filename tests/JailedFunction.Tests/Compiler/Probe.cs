using System.Diagnostics;
using System.Reflection;
using System.Reflection.Emit;
using Jailed.Tests.Support;

namespace Jailed.Tests.Compiler;

/// <summary>Gives a script the global <c>isCompiled()</c>, which tells whether the code that calls it is compiled.</summary>
internal sealed class Probe
{
    private readonly JailedFunction _function;

    public Probe(string source, JailOptions options = null) => _function = JailedFunction.Compile(source, ["isCompiled"], options ?? Js.Patient);

    /// <summary>The innermost compiled method, unless .NET has left it for a call that was its last step.</summary>
    public WeakReference Method { get; } = new(null);

    public Task<T> Run<T>(params object[] arguments) =>
        _function.InvokeAsync<T>(arguments, new Dictionary<string, object> { ["isCompiled"] = (Func<bool>)IsCompiled });

    private bool IsCompiled()
    {
        var methods = new StackTrace().GetFrames().Select(frame => frame.GetMethod()).ToList();
        Method.Target = methods.Find(method => method is DynamicMethod { Name: "script" });
        return IsHelper(methods.First(method => IsHelper(method) || IsInterpreter(method)));
    }

    private static bool IsHelper(MethodBase method) => method?.DeclaringType == typeof(Engines.Calls);

    private static bool IsInterpreter(MethodBase method) => method?.DeclaringType?.Namespace?.StartsWith("Jint.Runtime.Interpreter", StringComparison.Ordinal) == true;
}
