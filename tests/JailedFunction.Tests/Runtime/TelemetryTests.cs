using System.Diagnostics;
using System.Diagnostics.Metrics;
using Jailed.Tests.Support;
using Microsoft.Extensions.Logging;

namespace Jailed.Tests.Runtime;

/// <summary>Listeners hear the whole process, so these run alone.</summary>
[Collection(nameof(RunsAlone))]
public sealed class TelemetryTests
{
    [Fact]
    public async Task Activities_show_the_phases_and_the_kind_of_failure()
    {
        List<Activity> ended = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "JailedFunction",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = ended.Add,
        };
        ActivitySource.AddActivityListener(listener);

        await Js.Run("async () => { await new Promise(r => setTimeout(r, 1)); return () => {} }", Js.Patient with { FileName = "rule.js" });

        Assert.Equal(["jailed.compile", "jailed.run", "jailed.result", "jailed.call"], ended.Select(activity => activity.OperationName));
        Assert.Equal([ended[3], ended[3]], [ended[1].Parent, ended[2].Parent]);
        Assert.Equal((ActivityStatusCode.Error, "conversion", "rule.js"), (ended[3].Status, ended[3].GetTagItem("error.type"), ended[3].GetTagItem("jailed.file")));
        Assert.Null(Activity.Current);
    }

    [Fact]
    public async Task Metrics_count_calls_and_failures_by_kind()
    {
        List<string> seen = [];
        using var listener = new MeterListener { InstrumentPublished = (instrument, self) => { if (instrument.Meter.Name == "JailedFunction") self.EnableMeasurementEvents(instrument); } };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => seen.Add($"{instrument.Name} {value} {(tags.IsEmpty ? "" : tags[0].Value)}"));
        listener.SetMeasurementEventCallback<double>((instrument, value, _, _) => seen.Add($"{instrument.Name} {value > 0}"));
        listener.Start();

        await Js.Run("() => 1");
        await Js.Run("() => { throw 1 }");
        Assert.Throws<JailCompileException>(() => JailedFunction.Compile("1"));

        Assert.Equal(
            ["jailed.calls 1 ", "jailed.call.duration True", "jailed.failures 1 script", "jailed.calls 1 script", "jailed.call.duration True", "jailed.failures 1 compile"], seen);
    }

    [Fact]
    public async Task A_logger_gets_script_text_as_data()
    {
        var logger = new ListLogger();
        await Js.Run("() => console.warn('{Secret} %\\n\\x1b[0m')", Js.Patient with { Logger = logger });

        var (level, state) = Assert.Single(logger.Entries);
        Assert.Equal((LogLevel.Warning, "{Secret} %\\n\uFFFD[0m", "{ScriptFile}: {ScriptText}"), (level, state["ScriptText"], state["{OriginalFormat}"]));
    }

    private sealed class ListLogger : ILogger
    {
        public List<(LogLevel, Dictionary<string, object>)> Entries { get; } = [];

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            Entries.Add((logLevel, ((IEnumerable<KeyValuePair<string, object>>)state).ToDictionary()));
    }
}
