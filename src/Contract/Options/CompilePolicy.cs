using System.Runtime.CompilerServices;

namespace Jailed;

/// <summary>When code is compiled. All but <see cref="WhenHot"/> are for tests, and make the call wait for the compiler.</summary>
internal enum CompileTiming
{
    WhenHot,
    Never,

    /// <summary>Every function before its first call, and every other loop before its first turn.</summary>
    All,

    /// <summary>No function, and every loop after its first turn.</summary>
    Loops,
}

/// <summary>Decides the <see cref="CompileTiming"/> of a source as it is prepared.</summary>
internal static class CompilePolicy
{
    public const string Variable = "JAILED_COMPILE";

    private static readonly AsyncLocal<CompileTiming?> Chosen = new();
    private static readonly CompileTiming OfProcess = Environment.GetEnvironmentVariable(Variable) switch
    {
        "all" => CompileTiming.All,
        "loops" => CompileTiming.Loops,
        "never" => CompileTiming.Never,
        _ => CompileTiming.WhenHot,
    };

    /// <summary>A test may set it for its own flow of control.</summary>
    public static CompileTiming Timing
    {
        get => RuntimeFeature.IsDynamicCodeCompiled ? Chosen.Value ?? OfProcess : CompileTiming.Never;
        set => Chosen.Value = value;
    }
}
