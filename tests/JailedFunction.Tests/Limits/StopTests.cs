using Jailed.Tests.Support;

namespace Jailed.Tests.Limits;

public sealed class StopTests
{
    public static TheoryData<string, JailOptions, JailErrorKind, string> Stops => new()
    {
        { "for (;;);", new() { SyncTimeout = TimeSpan.FromMilliseconds(20) }, JailErrorKind.Timeout, "SyncTimeout of 20 ms" },
        { "for (;;);", Js.Patient with { Timeout = TimeSpan.FromSeconds(1) }, JailErrorKind.Timeout, "Timeout of 1000 ms" },
        { "'x'.repeat(1e7)", Js.Patient with { MemoryLimit = 4 << 20 }, JailErrorKind.Memory, "MemoryLimit of 4 MiB" },
        { "for (;;);", Js.Patient with { MaxSteps = 50 }, JailErrorKind.Steps, "MaxSteps of 50" },
        { "(function f() { f() })()", Js.Patient with { MaxCallDepth = 9 }, JailErrorKind.Depth, "MaxCallDepth of 9" },
        { "for (;;) setTimeout(touch, 1)", Js.Patient with { MaxTimers = 5 }, JailErrorKind.Memory, "MaxTimers of 5" },
        { "for (;;) wait()", Js.Patient with { MaxPendingHostCalls = 5 }, JailErrorKind.Memory, "MaxPendingHostCalls of 5" },
    };

    [Theory]
    [MemberData(nameof(Stops), DisableDiscoveryEnumeration = true)]
    public async Task A_stop_says_which_limit_and_where_and_nothing_runs_after_it(string statement, JailOptions options, JailErrorKind kind, string limit)
    {
        var touched = 0;
        var source = $$"""
            async () => {
              Promise.resolve().then(touch);
              try {
                {{statement}}
              } catch ({ a = touch() }) { touch() } finally { console.log('finally'); touch() }
            }
            """;
        var globals = new { touch = (Action)(() => touched++), wait = (Func<Task>)(() => new TaskCompletionSource().Task) };

        var result = await JailedFunction.Compile(source, ["touch", "wait"], options).RunAsync(null, globals);

        var error = Assert.IsType<JailLimitException>(result.Error);
        Assert.Equal((kind, limit.Split(' ')[0], 4, 0), (error.Kind, error.Limit, error.Line, touched));
        Assert.Contains(limit, error.Message);
        Assert.Contains("line 4", error.Message);
        Assert.Empty(result.Logs);
    }

    [Theory]
    [InlineData("() => 1", 0)]
    [InlineData("() => { for (let i = 0; i < 10000; i++); }", 10_000)]
    [InlineData("() => { let n = 3; do n--; while (n); for (const k in { a: 1 }); }", 4)]
    [InlineData("function main() { return [1, 2].map(x => x) }", 3)]
    [InlineData("async () => { for await (const n of (async function* () { yield 1 })()); }", 2)]
    public async Task Steps_are_loop_turns_and_calls_and_the_limit_is_exact(string source, int steps)
    {
        Assert.Equal(steps, (await Js.Run(source)).Profile.Steps);
        if (steps == 0) return;
        Assert.True((await Js.Run(source, Js.Patient with { MaxSteps = steps })).Ok);
        Assert.Equal(JailErrorKind.Steps, (await Js.Run(source, Js.Patient with { MaxSteps = steps - 1 })).Error.Kind);
    }

    [Theory]
    [InlineData(8, true)]
    [InlineData(9, false)]
    public async Task The_call_depth_is_exact(int recursions, bool isAllowed) =>
        Assert.Equal(isAllowed, (await Js.Run($"() => {{ const f = n => n && f(n - 1); f({recursions}) }}", Js.Patient with { MaxCallDepth = 10 })).Ok);

    [Fact]
    public async Task Time_off_the_cpu_is_not_computing()
    {
        var function = JailedFunction.Create("() => { sleep(); return 1 }", ["sleep"], new() { SyncTimeout = TimeSpan.FromMilliseconds(150) });
        Assert.Equal(1.0, await function(null, new { sleep = (Action)(() => Thread.Sleep(400)) }));
    }

    [Fact]
    public async Task A_neighbours_memory_does_not_stop_a_call()
    {
        List<byte[]> kept = [];
        var grow = (Action)(() =>
        {
            var neighbour = new Thread(() => kept.Add(new byte[4 << 20]));
            neighbour.Start();
            neighbour.Join();
        });
        const string Source = """
            () => {
              for (let i = 0; i < 40; i++) {
                grow();
                for (let j = 0; j < 8; j++) new Uint8Array(1e6);
                for (let j = 0; j < 2e3; j++) Math.max(j, 1, 2, 3, 4, ...[{ j }, `${j}`.repeat(9), 2n ** 70n].map(Number));
              }
              return 1
            }
            """;
        var function = JailedFunction.Create(Source, ["grow"], Js.Patient with { MemoryLimit = 8 << 20 });

        Assert.Equal(1.0, await function(null, new { grow }));
        Assert.Equal(40, kept.Count);
    }

    [Fact]
    public async Task What_waits_on_a_host_task_is_held()
    {
        var function = JailedFunction.Compile("() => { for (;;) (async bytes => { await wait(); bytes })(new Uint8Array(1e5)) }", ["wait"], Js.Patient with { MemoryLimit = 8 << 20 });
        var result = await function.RunAsync(null, new { wait = (Func<Task>)(() => new TaskCompletionSource().Task) });
        Assert.Equal("MemoryLimit", Assert.IsType<JailLimitException>(result.Error).Limit);
        Assert.InRange(result.Profile.AllocatedBytes, 6 << 20, 11 << 20);
    }

    [Fact]
    public async Task Recursion_through_the_host_ends_before_the_stack_does()
    {
        JailedFunction function = null;
        Func<object> again = null;
        again = () => function.InvokeAsync(null, new { again }).GetAwaiter().GetResult();
        function = JailedFunction.Compile("() => again()", ["again"], Js.Patient);
        Assert.IsType<JailScriptException>((await function.RunAsync(null, new { again })).Error);
    }
}
