namespace Jailed.Tests.HostValues;

public sealed class HostTimingTestsInProcess : HostTimingTests;

public abstract class HostTimingTests : HostValueTests
{
    [Fact]
    public async Task A_host_method_runs_to_its_end_and_then_the_call_fails()
    {
        var steps = new List<string>();
        using var cancellation = new CancellationTokenSource();
        var host = new { slow = Fn(() => { cancellation.Cancel(); steps.Add("finished"); }), next = Fn(() => steps.Add("next")) };
        var function = JailedFunction.Compile("() => { try { host.slow() } finally { host.next() } }", ["host"], Options);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => function.InvokeAsync(null, new { host }, cancellation.Token));
        Assert.Equal(["finished"], steps);
    }

    [Fact]
    public Task The_deadline_cancels_the_token_and_fails_the_call_when_the_method_returns() => Stops(
        JailErrorKind.Timeout,
        Call("() => host()", (CancellationToken token) => token.WaitHandle.WaitOne(Options.Timeout), Options with { Timeout = TimeSpan.FromMilliseconds(200) }));

    [Fact]
    public async Task A_task_that_ends_after_its_call_is_dropped()
    {
        var (late, resumed) = (new TaskCompletionSource<int>(), false);
        await Gives("1", Call("() => { host.start().then(host.resume); return 1 }", new { start = Fn(() => late.Task), resume = Fn(() => resumed = true) }));
        late.SetResult(1);
        Assert.False(resumed);
    }

    [Fact]
    public Task The_arguments_of_pending_calls_count_as_memory() => Stops(JailErrorKind.Memory, Call(
        "() => { const xs = Array(10000).fill(1); for (let i = 0; i < 200; i++) host(xs) }",
        (int[] _) => new TaskCompletionSource().Task,
        Options with { MemoryLimit = 4 << 20 }));

    [Fact]
    public async Task A_caller_may_block_a_single_threaded_context()
    {
        static async Task<int> Capture(int n)
        {
            await Task.Delay(1);
            return n + 1;
        }

        var result = await Task.Factory.StartNew(
            () =>
            {
                SynchronizationContext.SetSynchronizationContext(new BlockedContext());
                return Call("async () => await host(await host(0))", Fn(Capture)).GetAwaiter().GetResult();
            },
            TaskCreationOptions.LongRunning);
        Assert.Equal(2.0, result);
    }

    /// <summary>Its one thread is waiting for the call, so what is posted never runs.</summary>
    private sealed class BlockedContext : SynchronizationContext
    {
        public override void Post(SendOrPostCallback d, object state)
        {
        }
    }
}
