using System.Diagnostics;
using System.Diagnostics.Metrics;
using Jailed.Calls;

namespace Jailed.Telemetry;

/// <summary>The activities and metrics, both named <c>JailedFunction</c>. They carry no text of the script's, and cost a few tests when nobody listens.</summary>
internal static class JailTelemetry
{
    private const string Name = "JailedFunction";
    private const string FileTag = "jailed.file";
    private const string ErrorTag = "error.type";
    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);
    private static readonly Counter<long> Calls = Meter.CreateCounter<long>("jailed.calls", "{call}", "Calls that have ended.");
    private static readonly Counter<long> Failures = Meter.CreateCounter<long>("jailed.failures", "{failure}", "Refused sources and failed calls, by kind.");
    private static readonly Histogram<double> Duration = Meter.CreateHistogram<double>(
        "jailed.call.duration", "s", "The wall time of calls.", advice: new() { HistogramBucketBoundaries = [0.00001, 0.0001, 0.001, 0.01, 0.1, 1, 10, 60] });

    public static bool IsObserved => Source.HasListeners() || Calls.Enabled || Failures.Enabled || Duration.Enabled;

    /// <summary>A phase inside a call.</summary>
    public static Activity? StartPhase(string name) => Source.HasListeners() ? Source.StartActivity("jailed." + name) : null;

    public static T Compile<T>(JailOptions? options, Func<T> compile)
    {
        using var activity = StartPhase("compile")?.SetTag(FileTag, options?.FileName ?? JailOptions.DefaultFileName);
        try
        {
            return compile();
        }
        catch (JailException e)
        {
            RecordFailure(activity, e);
            throw;
        }
    }

    public static async ValueTask<CallOutcome> CallAsync(CallRequest request, Func<CallRequest, ValueTask<CallOutcome>> call)
    {
        using var activity = StartPhase("call")?.SetTag(FileTag, request.Function.Options.FileName);
        var start = Stopwatch.GetTimestamp();
        var outcome = await call(request).ConfigureAwait(false);
        var tags = outcome.Failure is null ? default : new TagList { RecordFailure(activity, outcome.Failure) };
        Calls.Add(1, tags);
        Duration.Record(Stopwatch.GetElapsedTime(start).TotalSeconds, tags);
        return outcome;
    }

    private static KeyValuePair<string, object?> RecordFailure(Activity? activity, Exception failure)
    {
        var tag = new KeyValuePair<string, object?>(ErrorTag, failure is JailException error ? error.Kind.ToString().ToLowerInvariant() : "canceled");
        activity?.SetStatus(ActivityStatusCode.Error).SetTag(tag.Key, tag.Value);
        Failures.Add(1, tag);
        return tag;
    }
}
