using Jailed.Tests.Limits;
using Jailed.Tests.Runtime;
using Jailed.Tests.Support;

namespace Jailed.Tests.Compiler;

// The suites that matter most, again with everything compiled before it runs.
public sealed class CompiledCaseFileTests(RunawayProcess child) : CaseFileTests(Forced.In(child));

public sealed class CompiledRunawayTests(RunawayProcess child) : RunawayTests(Forced.In(child));

internal static class Forced
{
    /// <summary>For the test that is being made, and for its child process.</summary>
    public static RunawayProcess In(RunawayProcess child)
    {
        CompilePolicy.Timing = CompileTiming.All;
        child.Variables[CompilePolicy.Variable] = "all";
        return child;
    }
}
