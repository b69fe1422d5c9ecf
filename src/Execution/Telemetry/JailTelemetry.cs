using System.Diagnostics;

namespace Jailed.Execution;

/// <summary>
/// The activities and metrics, both named <c>JailedFunction</c>. They carry no text of the script's, and cost a few tests when
/// nobody listens.
/// </summary>
internal static class JailTelemetry
{
    public const string Name = "JailedFunction";
    private const string FileTag = "jailed.file";
    private const string ErrorTag = "error.type";
    private static readonly ActivitySource Source = new(Name);

    public static bool IsObserved => Source.HasListeners() || JailMetrics.AreObserved;

    /// <summary>A phase inside a call.</summary>
    public static Activity? StartPhase(string name) => Source.HasListeners() ? Source.StartActivity("jailed." + name) : null;

    public static T Compile<T>(string? fileName, Func<T> compile)
    {
        using var activity = StartPhase("compile")?.SetTag(FileTag, fileName ?? CodeFrame.DefaultFileName);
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

    public static async ValueTask<CallOutcome> CallAsync<T>(string fileName, T request, Func<T, ValueTask<CallOutcome>> call)
    {
        using var activity = StartPhase("call")?.SetTag(FileTag, fileName);
        var start = Stopwatch.GetTimestamp();
        var outcome = await call(request).ConfigureAwait(false);
        var tags = outcome.Failure is null ? default : new TagList { RecordFailure(activity, outcome.Failure) };
        JailMetrics.Calls.Add(1, tags);
        JailMetrics.Duration.Record(Stopwatch.GetElapsedTime(start).TotalSeconds, tags);
        return outcome;
    }

    private static KeyValuePair<string, object?> RecordFailure(Activity? activity, Exception failure)
    {
        var tag = new KeyValuePair<string, object?>(
            ErrorTag, failure is JailException error ? error.Kind.ToString().ToLowerInvariant() : "canceled");
        activity?.SetStatus(ActivityStatusCode.Error).SetTag(tag.Key, tag.Value);
        JailMetrics.Failures.Add(1, tag);
        return tag;
    }
}
