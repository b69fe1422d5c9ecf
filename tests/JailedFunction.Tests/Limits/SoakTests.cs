using Jailed.Tests.Support;

namespace Jailed.Tests.Limits;

[Collection(nameof(RunsAlone))]
public sealed class SoakTests
{
    [Fact]
    public async Task Good_calls_among_runaway_ones_give_right_answers_and_leave_no_memory()
    {
        var limits = new JailOptions { SyncTimeout = TimeSpan.FromMilliseconds(20), MemoryLimit = 8 << 20, MaxCallDepth = 200 };
        var good = JailedFunction.Compile("async n => { await 0; return [n, 1].map(x => `${x}`).reduce((sum, x) => sum + Number(x), 0) }");
        string[] sources = ["() => { for (;;); }", "() => { const a = []; for (;;) a.push(new Uint8Array(1e5)) }", "() => { const f = () => f(); f() }", "() => new Promise(() => {})"];
        var runaways = sources.Select(source => JailedFunction.Compile(source, options: limits)).ToArray();
        await good.InvokeAsync([0]);
        var before = GC.GetTotalMemory(forceFullCollection: true);

        await Task.WhenAll(Enumerable.Range(0, 64).Select(task => Task.Run(async () =>
        {
            for (var n = task; n < 100_000; n += 64)
            {
                Assert.Equal(n + 1, await good.InvokeAsync<int>([n]));
                if (n % 997 == 0) Assert.False((await runaways[n % runaways.Length].RunAsync()).Ok);
            }
        })));

        // One engine kept for each call would be gigabytes, and one runaway's arrays are 8 MB.
        Assert.InRange(GC.GetTotalMemory(forceFullCollection: true) - before, long.MinValue, 8 << 20);
    }
}
