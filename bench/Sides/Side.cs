namespace Jailed.Benchmarks.Sides;

/// <summary>One way to run JavaScript. Compiling gives a call that starts from a new global scope each time.</summary>
public abstract class Side
{
    public const string Ours = "JailedFunction";
    public const string Baseline = "stock Jint";

    public static readonly Dictionary<string, Func<Side>> All = new()
    {
        [Ours] = () => new JailedSide(),
        [Baseline] = () => new JintSide(hasLimits: true),
        ["Jint, no limits"] = () => new JintSide(hasLimits: false),
        ["V8"] = () => new V8Side(),
        ["Jurassic"] = () => new JurassicSide(),
    };

    /// <summary>Null when this side cannot parse the source.</summary>
    public abstract Func<object[], object>? Compile(string source);
}
