using System.Runtime.CompilerServices;

namespace Jailed;

/// <summary>When code is compiled. All but <see cref="WhenHot"/> are for tests, and make the call wait for the compiler.</summary>
internal enum CompileTiming
{
    WhenHot,

    /// <summary>Every function before its first call, and every other loop before its first turn.</summary>
    All,

    /// <summary>No function, and every loop after its first turn.</summary>
    Loops,
}

/// <summary>Decides whether and when code is compiled. Tests set its variable to <c>all</c>, <c>loops</c> or <c>never</c>.</summary>
internal static class CompilePolicy
{
    public const string Variable = "JAILED_COMPILE";

    private static readonly AsyncLocal<CompileTiming?> Chosen = new();
    private static readonly string? OfProcess = Environment.GetEnvironmentVariable(Variable);

    /// <summary>A source keeps the one under which it was prepared. A test may set it for its own flow of control.</summary>
    public static CompileTiming Timing
    {
        get => Chosen.Value ?? OfProcess switch
        {
            "all" => CompileTiming.All,
            "loops" => CompileTiming.Loops,
            _ => CompileTiming.WhenHot,
        };
        set => Chosen.Value = value;
    }

    public static bool CompilesAll => OfProcess == "all";

    /// <summary>Whether a call may generate code, or run any that was generated.</summary>
    public static bool GeneratesCode(this Settings settings) =>
        settings.CompileHotCode && RuntimeFeature.IsDynamicCodeCompiled && OfProcess != "never";
}
