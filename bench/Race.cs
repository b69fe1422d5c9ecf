using System.Diagnostics;

namespace Jailed.Benchmarks;

/// <summary>Two ways to do one piece of work, timed in turns after warming up, since a shared machine's speed drifts.</summary>
internal sealed record Race(string Name, double Milliseconds, double BaselineMilliseconds, double[] Ratios)
{
    private const int Rounds = 7;
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(60);

    public double Ratio => Median(Ratios);

    public static Race Run(string name, Action ours, Action baseline, TimeSpan warmUp)
    {
        Time(baseline, warmUp);
        Time(ours, warmUp);
        var rounds = Enumerable.Range(0, Rounds).Select(_ => (Ours: Time(ours, Turn), Baseline: Time(baseline, Turn))).ToList();
        double[] ratios = [.. rounds.Select(round => round.Ours / round.Baseline)];
        return new(name, Median(rounds.Select(round => round.Ours)), Median(rounds.Select(round => round.Baseline)), ratios);
    }

    public override string ToString() =>
        $"| {Name} | {Milliseconds:0.0#} ms | {BaselineMilliseconds:0.0#} ms | {Ratio:0.00} | {Ratios.Min():0.00} to {Ratios.Max():0.00} |";

    private static double Time(Action work, TimeSpan atLeast)
    {
        var (clock, count) = (Stopwatch.StartNew(), 0);
        for (; clock.Elapsed < atLeast; count++) work();
        return clock.Elapsed.TotalMilliseconds / count;
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);
}
