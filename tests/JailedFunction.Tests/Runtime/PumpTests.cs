using System.Globalization;
using Jailed.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace Jailed.Tests.Runtime;

public sealed class PumpTests
{
    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2030, 1, 2, 3, 4, 5, TimeSpan.Zero));

    private JailOptions Options => Js.Patient with { TimeProvider = _clock };

    [Fact]
    public async Task Timers_fire_in_order_after_promise_jobs()
    {
        var call = Js.Value(
            """
            () => new Promise(done => {
              const log = [];
              setTimeout(() => done(log.join()), 3e4);
              setTimeout(what => log.push(what), 2e4, 'late');
              setTimeout(() => { log.push('first'); queueMicrotask(() => log.push('job')) }, 1e4);
              setTimeout(() => log.push('second'), 1e4);
              clearTimeout(setTimeout(() => log.push('cleared'), 1));
              Promise.resolve().then(() => log.push('promise'));
            })
            """,
            Options);

        Assert.False(call.IsCompleted);
        _clock.Advance(TimeSpan.FromSeconds(30));
        Assert.Equal("promise,first,job,second,late", await call);
    }

    [Fact]
    public async Task Pending_timers_die_with_the_call()
    {
        var calls = 0;
        Assert.Equal(1.0, await JailedFunction.Create("() => { setTimeout(touch, 5); return 1 }", ["touch"], Options)(null, new { touch = (Action)(() => calls++) }));
        _clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(0, calls);
    }

    [Theory]
    [InlineData("() => new Promise(() => {})")]
    [InlineData("() => new Promise(r => clearTimeout(setTimeout(r, 1)))")]
    [InlineData("async () => { await new Promise(r => setTimeout(r)); await { then() {} } }")]
    public async Task A_promise_that_cannot_settle_fails_at_once(string source)
    {
        var error = await Js.Error<JailLimitException>(source, Options with { Timeout = TimeSpan.FromDays(1) });
        Assert.Equal(JailErrorKind.Timeout, error.Kind);
        Assert.Contains("never settle", error.Message);
    }

    [Fact]
    public async Task The_timeout_holds_on_a_stopped_clock() =>
        Assert.Equal("Timeout", (await Js.Error<JailLimitException>("() => new Promise(r => setTimeout(r, 1))", Options with { Timeout = TimeSpan.FromMilliseconds(50) })).Limit);

    [Theory]
    [InlineData("() => { cancel(); for (;;) try { for (;;); } catch {} }")]
    [InlineData("() => { cancel(); return new Promise(r => setTimeout(r, 1e6)) }")]
    public async Task Cancellation_stops_a_call(string source)
    {
        using var cancellation = new CancellationTokenSource();
        var call = JailedFunction.Compile(source, ["cancel"], Options).RunAsync(null, new { cancel = (Action)(() => cancellation.CancelAfter(20)) }, cancellation.Token);
        Assert.Equal(cancellation.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call)).CancellationToken);
        Assert.True(call.IsCanceled);
    }

    [Fact]
    public async Task Waiting_calls_hold_no_thread()
    {
        var gate = new TaskCompletionSource<int>();
        var function = JailedFunction.Compile("async n => n + await wait()", ["wait"], Js.Patient);
        var calls = Enumerable.Range(0, 2000).Select(n => function.InvokeAsync<int>([n], new { wait = (Func<Task<int>>)(() => gate.Task) })).ToList();

        Assert.DoesNotContain(calls, call => call.IsCompleted);
        gate.SetResult(1);
        Assert.Equal(Enumerable.Range(1, 2000), await Task.WhenAll(calls));
    }

    [Fact]
    public async Task The_same_input_replays()
    {
        var function = JailedFunction.Compile(
            "() => { let n = 0; while (Math.random() < 0.999) n++; console.log(n, Date.now()); return Math.random() }",
            options: Options with { RandomSeed = 7, MaxSteps = 1_000_000 });
        var (first, second) = (await function.RunAsync(), await function.RunAsync());

        Assert.Equal((first.Value, first.Logs[0], first.Profile.Steps), (second.Value, second.Logs[0], second.Profile.Steps));
        Assert.Equal($"{first.Profile.Steps} {_clock.GetUtcNow().ToUnixTimeMilliseconds()}", first.Logs[0].Text);
        Assert.NotEqual(await Js.Value("() => Math.random()"), await Js.Value("() => Math.random()"));
    }

    [Fact]
    public async Task Time_zone_and_culture_are_options()
    {
        const string Source = "() => `${new Date().getHours()} ${1234.5.toLocaleString()}`";
        var zone = TimeZoneInfo.CreateCustomTimeZone("East", TimeSpan.FromHours(9), "East", "East");
        Assert.Equal("3 1,234.5", await Js.Value(Source, Options));
        Assert.Equal("12 1.234,5", await Js.Value(Source, Options with { TimeZone = zone, Culture = CultureInfo.GetCultureInfo("de-DE") }));
    }
}
