using System.Diagnostics;

namespace Jailed.Tests.HostValues;

#nullable enable

public sealed class HostCallTestsInProcess : HostCallTests;

public abstract class HostCallTests : HostValueTests
{
    private static readonly AsyncLocal<string> Tenant = new();

    [Theory]
    [InlineData("host.pick(1), host.pick(2 ** 40), host.pick(1.5), host.pick(1n), host.pick('a'), host.pick(true)", "'int','long','double','long','string','object'")]
    [InlineData("host.pick([1]), host.pick(['a']), host.pick({ x: 1, y: 2 }), host.pick({ sku: 'a', price: 1 }), host.pick(1, 2)", "'ints','strings','point','line','two'")]
    [InlineData("host.greet('Ann'), host.greet('Ann', undefined, 'Paid'), host.greet('Ann', 'Bye', null, 'extra')", "'Hi Ann Open','Hi Ann Paid','Bye Ann '")]
    [InlineData("host.sum(), host.sum(1, 2, 3), host.sum([4, 5])", "0,6,9")]
    [InlineData("host.total([{ sku: 'a', price: 0.1, quantity: 3 }])", "0.3")]
    [InlineData("await host.later(1), await host.soon(2), await host.nothing(), await host.quiet(), host.run()", "1,2,null,null,null")]
    [InlineData("...await Promise.all([host.later(1), host.soon(2), host.later(3)]), host.later(1) instanceof Promise", "1,2,3,true")]
    [InlineData("host.hasToken(), ...[1, 2].map(host.twice), host.twice === host.twice, 'twice' in host, Object.keys(host)", "true,2,4,true,true,[]")]
    [InlineData("typeof host.getType, typeof host.equals, typeof host.dispose, typeof host.generic, typeof host.tryGet, String(host)", "'undefined','undefined','undefined','undefined','undefined','[object Object]'")]
    public Task Methods_of_a_global_are_callable(string calls, string expected) => Gives($"[{expected}]", Call($"async () => [{calls}]", new Service()));

    [Theory]
    [InlineData("host.twice('1')", "host.twice(): count is the string \"1\"")]
    [InlineData("host.twice(1.5)", "host.twice(): count is 1.5")]
    [InlineData("host.twice()", "host.twice(): count is required")]
    [InlineData("host.twice(() => 1)", "host.twice(): count is a function")]
    [InlineData("host.twice(Symbol())", "host.twice(): count is a symbol")]
    [InlineData("host.greet(null)", "host.greet(): name is null")]
    [InlineData("host.sum(1, 'a')", "host.sum(): numbers[1] is")]
    [InlineData("host.pick(1, 'a')", "host.pick(): second is")]
    [InlineData("host.total([{ sku: 'a', price: 'x' }])", "host.total(): lines[0].price is")]
    public Task A_wrong_argument_names_the_method_and_the_parameter(string call, string mention) => ThrowsTypeError(Call($"() => {call}", new Service()), mention);

    [Fact]
    public Task Delegates_are_functions_wherever_they_are() =>
        Gives("['function',3,[4]]", Run("async (add, o) => [typeof add, add(1, 2), [await o.load(4)]]", (int a, int b) => a + b, new { load = Fn((int id) => Task.FromResult(id)) }));

    [Fact]
    public Task A_lambdas_parameter_has_its_own_name() => ThrowsTypeError(Call("() => host(1, 'x')", (int id, int count) => id + count), "host(): count is");

    [Fact]
    public Task Tasks_are_promises() =>
        Gives("[1,2,null]", Run("(a, b, c) => Promise.all([a, b, c])", Task.FromResult(1), new ValueTask<int>(2), Task.CompletedTask));

    [Theory]
    [InlineData("host.fail()")]
    [InlineData("await host.failLater()")]
    [InlineData("host.broken().value")]
    public async Task A_host_exception_is_neutral_to_the_script_and_whole_to_the_host(string use)
    {
        await Gives("[true,false]", Call($"async () => {{ try {{ {use} }} catch (e) {{ return [e instanceof Error, /secret|Invalid/.test(e.stack + e.message + e.cause)] }} }}", new Service()));
        var error = await Assert.ThrowsAsync<JailScriptException>(() => Call($"async () => {{ {use} }}", new Service()));
        Assert.Equal("secret", Assert.IsType<InvalidOperationException>(error.InnerException).Message);
    }

    [Fact]
    public Task The_host_can_address_the_script() =>
        Gives("'No such user.'", Call("() => { try { host() } catch (e) { return e.message } }", new Action(() => throw new ScriptVisibleException("No such user."))));

    [Fact]
    public async Task Arguments_and_reached_objects_are_data()
    {
        var order = new Order { Status = Status.Paid };
        await Gives("['undefined',false,null]", Run("o => [typeof o.cancel, 'cancel' in o, o.cancel?.()]", order));
        await Gives("false", Run("o => typeof o.cancel === 'function' && o.cancel()", order));
        await ThrowsTypeError(Call("() => host.order.cancel()", new { order }), "host.order.cancel");
        Assert.Equal(Status.Paid, order.Status);
    }

    [Theory]
    [InlineData("([order]) => order.cancel()")]
    [InlineData("orders => { orders[0].cancel(1) }")]
    [InlineData("orders => orders.map(order => order?.cancel())")]
    [InlineData("orders => orders.find(order => order.id).cancel()")]
    [InlineData("async ([order]) => order.cancel()")]
    [InlineData("async orders => { await 0; await orders[0].cancel() }")]
    [InlineData("async orders => (await orders[0]).cancel()")]
    [InlineData("orders => [...(function* () { yield orders[0].cancel() })()]")]
    public Task Calling_a_hidden_method_says_how_to_allow_it(string source) =>
        ThrowsTypeError(Run(source, new List<Order> { new() }), "arguments[0][0].cancel", "[JailCallable]", "JailExposure");

    [Fact]
    public Task The_attribute_opts_methods_in() =>
        Gives("[1,'undefined',2,3,4]", Run("(a, b) => [a.marked(), typeof a.unmarked, a.promised(), a.explicit(), b.any()]", new Marked(), new AllMarked()));

    [Fact]
    public async Task An_exposure_shows_only_what_it_lists()
    {
        var order = new Order { Status = Status.Paid };
        var exposure = new JailExposure(order, nameof(Order.Status), "cancel");
        await Gives("[{'status':'Paid'},false,null]", Run("async o => [{ ...await o }, 'address' in o, o.unknown]", exposure));
        await ThrowsTypeError(Run("o => o.address", exposure), "arguments[0].address");
        await ThrowsTypeError(Call("() => host.sum()", new JailExposure(new Service(), "Twice")), "host.sum");
        await Run("o => o.cancel()", exposure);
        Assert.Equal(Status.Open, order.Status);
        Assert.Contains("'Cancle'", Assert.Throws<ArgumentException>(() => new JailExposure(order, "Cancle")).Message);
        Assert.Throws<ArgumentException>(() => new JailExposure(order, "GetType"));
        Assert.Throws<ArgumentException>(() => new JailExposure(typeof(Order), "Name"));
    }

    [Fact]
    public Task A_host_method_can_call_a_jailed_function() => Gives("7", Call("async () => await host(3) + 1", (int n) => Run("n => n * 2", n)));

    [Fact]
    public async Task The_ambient_context_flows()
    {
        using var activity = new Activity("call").Start();
        Tenant.Value = "acme";
        var host = new { pause = Fn(() => Task.Delay(1)), read = Fn(() => $"{Tenant.Value} {Activity.Current?.RootId == activity.RootId}") };
        await Gives("['acme True','acme True']", Call("async () => [host.read(), (await host.pause(), host.read())]", host));
    }

    [Fact]
    public Task Waiting_for_ever_runs_out_of_one_budget() =>
        Stops(JailErrorKind.Timeout, Call("async () => { while (!(await host())); }", () => Task.Delay(1).ContinueWith(_ => false), Options with { Timeout = TimeSpan.FromMilliseconds(200) }));

    [Fact]
    public Task An_argument_that_is_too_large_stops_the_call() =>
        Stops(JailErrorKind.Output, Call("() => { let a = []; for (let i = 0; i < 60; i++) a = [a, a]; host(a) }", (object _) => 0, Options with { MaxResultSize = 1 << 20 }));

    private sealed class Service : IDisposable
    {
        public string Pick(object value) => "object";

        public string Pick(double value) => "double";

        public string Pick(long value) => "long";

        public string Pick(int value) => "int";

        public string Pick(string value) => "string";

        public string Pick(string[] values) => "strings";

        public string Pick(List<int> values) => "ints";

        public string Pick(Point value) => "point";

        public string Pick(Line value) => "line";

        public string Pick(int first, int second) => "two";

        public string Greet(string name, string greeting = "Hi", Status? status = Status.Open) => $"{greeting} {name} {status}";

        public int Sum(params int[] numbers) => numbers.Sum();

        public int Twice(in int count) => count * 2;

        public decimal Total(IReadOnlyList<Line> lines) => lines.Sum(line => line.Price * line.Quantity);

        public async Task<int> Later(int value, CancellationToken token)
        {
            await Task.Delay(1, token);
            return value;
        }

        public ValueTask<int> Soon(int value) => new(value);

        public async ValueTask Nothing() => await Task.Yield();

        public Task Quiet(bool secretly = true) => secretly ? Task.FromResult("not declared") : Task.CompletedTask;

        public void Run()
        {
        }

        public bool HasToken(CancellationToken token = default) => token.CanBeCanceled;

        public void Fail() => throw new InvalidOperationException("secret");

        public async Task FailLater()
        {
            await Task.Yield();
            Fail();
        }

        public Lazy<int> Broken() => new(() => throw new InvalidOperationException("secret"));

        public T Generic<T>(T value) => value;

        public bool TryGet(out int value) => (value = 1) > 0;

        public void Dispose()
        {
        }
    }

    [JailCallable]
    private interface IPromised
    {
        int Promised();

        int Explicit();
    }

    private sealed class Marked : MarkedBase, IPromised
    {
        public int Unmarked() => 0;

        public int Promised() => 2;

        int IPromised.Explicit() => 3;
    }

    private class MarkedBase
    {
        [JailCallable]
        public int Marked() => 1;
    }

    [JailCallable]
    private sealed class AllMarked
    {
        public int Any() => 4;
    }
}
