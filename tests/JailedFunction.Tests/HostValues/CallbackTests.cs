namespace Jailed.Tests.HostValues;

public sealed class CallbackTestsInProcess : CallbackTests;

public abstract class CallbackTests : HostValueTests
{
    private readonly Service _service = new();

    [Theory]
    [InlineData("host.count(line => line.price > 1)", "1")]
    [InlineData("{ const skus = []; host.each(line => skus.push(line.sku)); return skus }", "['a','b']")]
    [InlineData("host.elsewhere(n => n + 1)", "2")]
    [InlineData("host.later(n => n + 1)", "2")]
    [InlineData("host.later(async n => n + await host.later(async m => m * 5))", "6")]
    [InlineData("host.inParallel(n => n)", "4950")]
    [InlineData("{ const mine = {}; try { host.each(() => { throw mine }) } catch (e) { return e === mine } }", "true")]
    [InlineData("host.later(async () => { throw 7 }).catch(e => e)", "7")]
    [InlineData("host.guarded(() => { throw new RangeError('far') })", "'RangeError far'")]
    public Task A_function_becomes_a_delegate(string body, string expected) => Gives(expected, Call($"() => {body}", _service));

    [Fact]
    public Task A_wrong_result_is_a_TypeError() => ThrowsTypeError(Call("() => host.count(() => 1)", _service), "callback", "Boolean");

    [Fact]
    public Task What_a_callback_receives_is_read_only() => ThrowsTypeError(Call("() => host.each(line => { line.sku = 'x' })", _service), "read-only");

    [Theory]
    [InlineData("host.each")]
    [InlineData("host.elsewhere")]
    [InlineData("host.later")]
    [InlineData("host.guarded")]
    public Task A_callback_runs_under_the_limits_even_if_the_host_catches(string method) =>
        Stops(JailErrorKind.Steps, Call($"() => {method}(() => {{ for (;;); }})", _service, Options with { MaxSteps = 1000 }));

    [Fact]
    public Task Recursion_through_the_host_is_a_RangeError() =>
        Gives("'RangeError'", Call("() => { const down = () => host.each(down); try { down() } catch (e) { return e.name } }", _service));

    [Fact]
    public async Task A_callback_ends_with_its_call()
    {
        Func<int> kept = null;
        await Call("() => host(() => 1)", (Func<int> callback) => { kept = callback; });
        Assert.Throws<InvalidOperationException>(() => kept());

        Task waiting = null;
        await Call("() => host(() => new Promise(() => {}))", (Func<Task> callback) => { waiting = callback(); });
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting.WaitAsync(Options.Timeout));
    }

    [Fact]
    public async Task A_closure_counts_as_memory_while_the_host_holds_it()
    {
        const string Source = "async () => { for (let i = 0; i < 100; i++) { const data = new Uint8Array(1e6); await host(() => data.length) } return 1 }";
        var (options, kept) = (Options with { MemoryLimit = 16 << 20 }, new List<Func<int>>());
        await Gives("1", Call(Source, (Func<int> callback) => callback(), options));
        await Gives("1", Call(Source.Replace("100", "24"), (Func<int> callback) => { GC.Collect(1); GC.Collect(1); return callback(); }, options));
        await Stops(JailErrorKind.Memory, Call(Source, (Func<int> callback) => { kept.Add(callback); return Task.Delay(1); }, options));
    }

    private sealed class Service
    {
        private readonly List<Line> _lines = [new("a", 1), new("b", 2)];

        public int Count(Func<Line, bool> test) => _lines.Count(test);

        public void Each(Action<Line> action) => _lines.ForEach(action);

        public Task<int> Elsewhere(Func<int, int> callback) => Task.Run(() => callback(1));

        public int InParallel(Func<int, int> callback) => Enumerable.Range(0, 100).AsParallel().Sum(callback);

        public async Task<int> Later(Func<int, Task<int>> callback)
        {
            await Task.Yield();
            return await callback(1);
        }

        public string Guarded(Action action) => Record.Exception(action) is JailScriptException error ? $"{error.Name} {error.Message}" : null;
    }
}
