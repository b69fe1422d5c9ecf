using System.Globalization;
using BenchmarkDotNet.Attributes;
using Jailed.Benchmarks.Sides;

namespace Jailed.Benchmarks;

/// <summary>Every workload on every side that can parse it.</summary>
public class Comparison
{
    public const string Compiling = "compiling";
    private Func<object> _run;

    [ParamsSource(nameof(Pairs))]
    public string Pair { get; set; }

    /// <summary>"workload|side|round". It fails unless all sides agree on each result.</summary>
    public static IEnumerable<string> Pairs()
    {
        foreach (var workload in Workload.All)
        {
            var calls = Side.All.Select(side => (Side: side.Key, Call: side.Value().Compile(workload.Source))).Where(side => side.Call is not null).ToList();
            var results = calls.ToDictionary(side => side.Side, side => Convert.ToString(side.Call(workload.Arguments), CultureInfo.InvariantCulture));
            if (results.Values.Distinct().Count() > 1) throw new InvalidOperationException($"The sides differ on '{workload.Name}': {string.Join(", ", results)}");
            foreach (var pair in Rounds(workload.Name, results.Keys)) yield return pair;
        }

        // Without limits, Jint compiles just as with them.
        foreach (var pair in Rounds(Compiling, [Side.Ours, Side.Baseline, "V8"])) yield return pair;
    }

    [GlobalSetup]
    public void SetUp()
    {
        var (name, side) = (Pair.Split('|')[0], Side.All[Pair.Split('|')[1]]());
        if (name == Compiling)
        {
            // V8 would find an unchanged text in its cache.
            var count = 0;
            _run = () => side.Compile($"/* {count++} */ {Workload.Pricing.Source}");
            return;
        }

        var workload = Workload.Named(name);
        var call = side.Compile(workload.Source);
        _run = () => call(workload.Arguments);
    }

    [Benchmark]
    public object Run() => _run();

    /// <summary>A shared machine's speed drifts, so the two sides of the ratio take turns.</summary>
    private static IEnumerable<string> Rounds(string workload, IEnumerable<string> sides) =>
        from round in Enumerable.Range(1, 4)
        from side in sides
        where round == 4 || side is Side.Ours or Side.Baseline
        select $"{workload}|{side}|{round}";
}
