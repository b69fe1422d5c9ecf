using System.Diagnostics.Metrics;

namespace Jailed.Execution;

/// <summary>The instruments. They are apart from the activities so that a worker, which records none, does not make them.</summary>
internal static class JailMetrics
{
    private static readonly Meter Meter = new(JailTelemetry.Name);

    public static Counter<long> Calls { get; } = Meter.CreateCounter<long>("jailed.calls", "{call}", "Calls that have ended.");

    public static Counter<long> Failures { get; } =
        Meter.CreateCounter<long>("jailed.failures", "{failure}", "Refused sources and failed calls, by kind.");

    public static Histogram<double> Duration { get; } = Meter.CreateHistogram<double>(
        "jailed.call.duration", "s", "The wall time of calls.",
        advice: new() { HistogramBucketBoundaries = [0.00001, 0.0001, 0.001, 0.01, 0.1, 1, 10, 60] });

    public static bool AreObserved => Calls.Enabled || Failures.Enabled || Duration.Enabled;
}
