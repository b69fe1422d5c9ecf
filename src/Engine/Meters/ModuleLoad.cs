using Acornima.Ast;
using Jint.Native.Function;

namespace Jailed.Engines;

/// <summary>
/// A <c>require</c> that is under way. The module's time is excused, but the function has already run, and may have put
/// its own code where the module will call it. A sample of the stack about every millisecond tells whose time it was.
/// </summary>
/// <param name="call">The call that requires.</param>
/// <param name="allowance">The most that is excused for all loading in the call, in ticks.</param>
internal sealed class ModuleLoad(MeteredEngine call, long allowance)
{
    /// <summary>The frames below belong to whoever called <c>require</c>.</summary>
    private readonly int _floor = call.Engine._executionContexts.Count;
    private readonly int _compiledFloor = call.Engine.CompiledCode?.Count ?? 0;

    public long Allowance => allowance;

    public long SampledAt { get; set; }

    /// <summary>What counted against the stretch after the last sample.</summary>
    public long Counted { get; set; }

    public bool IsInFunctionsCode()
    {
        var frames = call.Engine._executionContexts;
        for (var i = 0; i < frames.Count - _floor; i++)
        {
            if (IsFunctionsOwn(frames.Peek(i).Function)) return true;
        }

        var compiled = call.Engine.CompiledCode;
        for (var i = _compiledFloor; i < compiled?.Count; i++)
        {
            if (IsFunctionsOwn(compiled.FunctionAt(i))) return true;
        }

        return false;
    }

    private bool IsFunctionsOwn(Function? function) =>
        function?.FunctionDeclaration is Node code && code.Location.SourceFile == call.Settings.FileName;
}
