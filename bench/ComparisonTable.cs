using System.Collections.Immutable;
using System.Text;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Order;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Jailed.Benchmarks.Sides;
using Perfolizer.Horology;

namespace Jailed.Benchmarks;

/// <summary>Runs <see cref="Comparison"/>, and lays out each pair's fastest iteration with a row for each workload.</summary>
internal static class ComparisonTable
{
    public static string Run()
    {
        // One process for all: the interpreter takes seconds to reach its optimized code, and would in each.
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(120))
            .WithWarmupCount(2).WithIterationCount(8).WithEvaluateOverhead(false).WithUnrollFactor(1);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).AddLogger(ConsoleLogger.Default).WithOrderer(new AsListed())
            .AddColumnProvider(DefaultColumnProviders.Instance).WithArtifactsPath(Path.Combine("artifacts", "benchmarks"));
        var best = BenchmarkRunner.Run<Comparison>(config).Reports
            .GroupBy(report => ((string)report.BenchmarkCase.Parameters[nameof(Comparison.Pair)])[..^2])
            .ToDictionary(rounds => rounds.Key, rounds => rounds.MinBy(Microseconds));

        var table = new StringBuilder($"| Workload | {string.Join(" | ", Side.All.Keys)} | Ratio |\n|{string.Concat(Enumerable.Repeat(" --- |", Side.All.Count + 2))}\n");
        List<double> ratios = [];
        foreach (var name in Workload.All.Select(workload => workload.Name).Append(Comparison.Compiling))
        {
            ratios.Add(Microseconds(best[$"{name}|{Side.Ours}"]) / Microseconds(best[$"{name}|{Side.Baseline}"]));
            table.AppendLine(null, $"| {name} | {string.Join(" | ", Side.All.Keys.Select(side => Cell(best.GetValueOrDefault($"{name}|{side}"))))} | {ratios[^1]:0.00} |");
        }

        return table.AppendLine(null, $"\nGeometric mean of the ratios: {Mean(ratios[..^1]):0.00} for calls, and {Mean(ratios):0.00} with compiling.").ToString();
    }

    private static double Mean(List<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    private static double Microseconds(BenchmarkReport report) => report.ResultStatistics.Min / 1000;

    private static string Cell(BenchmarkReport? report) => report is null
        ? "–"
        : $"{Microseconds(report).ToString(Microseconds(report) < 100 ? "0.0" : "#,0", null)} µs, {report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) / 1024:#,0} KB";

    private sealed class AsListed : DefaultOrderer
    {
        public override IEnumerable<BenchmarkCase> GetExecutionOrder(ImmutableArray<BenchmarkCase> benchmarkCases, IEnumerable<BenchmarkLogicalGroupRule> order = null) => benchmarkCases;
    }
}
