using System.Runtime.CompilerServices;

namespace Jailed.Tests.HostValues;

public sealed class StreamTestsInProcess : StreamTests;

public abstract class StreamTests : HostValueTests
{
    private readonly TaskCompletionSource _disposed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    [Theory]
    [InlineData("const r = []; for await (const n of host(3)) r.push(n); return r", "[0,1,2]")]
    [InlineData("return Array.fromAsync(host(2))", "[0,1]")]
    [InlineData("const it = host(2)[Symbol.asyncIterator](); return Promise.all([it.next(), it.next(), it.next(), it.next()].map(async p => (await p).value))", "[0,1,null,null]")]
    [InlineData("const it = host(9)[Symbol.asyncIterator](); await it.next(); return [await it.return(5), await it.next()]", "[{'value':5,'done':true},{'done':true}]")]
    public Task An_async_enumerable_is_an_async_iterable(string body, string expected) => Gives(expected, Call($"async () => {{ {body} }}", Fn(Count)));

    [Fact]
    public Task A_break_disposes_it_at_once() => Gives(
        "true",
        Call("async () => { for await (const n of host.numbers) break; return host.isDisposed() }", new { numbers = Count(9), isDisposed = Fn(() => _disposed.Task.IsCompleted) }));

    [Fact]
    public async Task A_stop_disposes_it()
    {
        await Stops(JailErrorKind.Steps, Call("async () => { for await (const n of host(9)) for (;;); }", Fn(Count), Options with { MaxSteps = 1000 }));
        await _disposed.Task.WaitAsync(Options.Timeout);
    }

    [Fact]
    public async Task A_step_that_is_left_pending_is_cancelled_and_disposed()
    {
        await Gives("1", Call("async () => { const it = host()[Symbol.asyncIterator](); await it.next(); it.next(); return 1 }", Fn(Hang)));
        await _disposed.Task.WaitAsync(Options.Timeout);
    }

    [Fact]
    public async Task Its_failure_is_a_host_error()
    {
        var error = await Assert.ThrowsAsync<JailScriptException>(() => Call("async () => { for await (const n of host); }", Count(3).Select(n => 1 / (1 - n))));
        Assert.IsType<DivideByZeroException>(error.InnerException);
    }

    [Fact]
    public Task Passes_that_are_left_open_count_as_memory() =>
        Stops(JailErrorKind.Memory, Call("() => { for (;;) host[Symbol.asyncIterator]() }", Count(1), Options with { MemoryLimit = 4 << 20 }));

    private async IAsyncEnumerable<int> Count(int count)
    {
        try
        {
            for (var n = 0; n < count; n++)
            {
                await Task.Yield();
                yield return n;
            }
        }
        finally
        {
            _disposed.TrySetResult();
        }
    }

    private async IAsyncEnumerable<int> Hang([EnumeratorCancellation] CancellationToken token)
    {
        try
        {
            yield return 0;
            await Task.Delay(Timeout.Infinite, token);
        }
        finally
        {
            _disposed.TrySetResult();
        }
    }
}
