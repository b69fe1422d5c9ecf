namespace Jailed.Tests.HostValues;

/// <summary>These are for a call in process alone. A worker gets copies, and its host keeps all that it has shown.</summary>
public sealed class LazinessTestsInProcess : LazinessTests
{
    [Fact]
    public Task Items_that_the_script_has_dropped_are_garbage() =>
        Gives("1", Call("() => { for (let i = 0; i < 50; i++) host()[9]; return 1 }", () => Endless(_ => new string('x', 50_000)), Small));

    [Fact]
    public async Task The_hosts_own_data_is_not_the_scripts_memory()
    {
        var rows = Enumerable.Range(0, 200_000).Select(n => new Line("a", n)).ToList();
        const string Sum = "rows => { const first = rows[0]; let sum = 0; for (const row of rows) sum += row.quantity; return [sum, first === rows[0]] }";
        await Gives("[200000,true]", RunWith(Small, Sum, rows));
        await Gives("8000000", RunWith(Small, "o => { const churn = () => { for (let i = 0; i < 20; i++) new Uint8Array(1e6) }; churn(); const t = o.text; churn(); return t.length }", new { text = new string('x', 8_000_000) }));
    }

    [Fact]
    public Task An_object_that_a_method_made_and_the_script_dropped_is_let_go()
    {
        WeakReference first = null;
        var host = new
        {
            load = Fn(() =>
            {
                var page = new long[8000];
                first ??= new(page);
                return page;
            }),
            isFirstAlive = Fn(() =>
            {
                GC.Collect();
                return first.IsAlive;
            }),
        };
        return Gives("false", Call("() => { for (let i = 0; i < 1200; i++) host.load(); return host.isFirstAlive() }", host, Options with { MemoryLimit = 1L << 32 }));
    }

    [Fact]
    public async Task A_disposed_document_is_an_error_of_the_call()
    {
        var document = System.Text.Json.JsonDocument.Parse("{\"a\":[1]}");
        var error = await Assert.ThrowsAsync<JailScriptException>(() => Run("(o, close) => { const a = o.a; close(); return a[0] }", document, new Action(document.Dispose)));
        Assert.IsType<ObjectDisposedException>(error.InnerException);
    }
}

public abstract class LazinessTests : HostValueTests
{
    private int _produced;
    private int _disposed;

    protected JailOptions Small => Options with { MemoryLimit = 4 << 20 };

    [Fact]
    public async Task Reading_one_field_costs_one_field()
    {
        var tree = new EndlessTree(() => _produced++);
        await Gives("[['left','right','value'],true,1]", Run("t => [Object.keys(t), 'left' in t, t.left.right.value]", tree));
        Assert.Equal(2, _produced);
        await Gives("[2000000000,7]", Run("xs => [xs.length, xs[7]]", Enumerable.Range(0, 2_000_000_000)));
    }

    [Fact]
    public async Task An_enumerable_is_read_once_as_far_as_needed_and_disposed()
    {
        await Gives("[0,1,2,3]", Run("xs => { const [a, b] = xs; for (const x of xs) if (x === 3) return [a, b, xs[2], x] }", Endless(n => n)));
        Assert.Equal((4, 1), (_produced, _disposed));
    }

    [Theory]
    [InlineData("xs.length")]
    [InlineData("[...xs]")]
    [InlineData("{ for (const x of xs); }")]
    [InlineData("JSON.stringify(xs)")]
    public async Task An_endless_enumerable_meets_the_memory_limit(string use)
    {
        await Stops(JailErrorKind.Memory, RunWith(Small, $"xs => {use}", Endless(n => n)));
        await Stops(JailErrorKind.Memory, RunWith(Small, $"xs => {use}", Endless(_ => new string('x', 100_000))));
        await Stops(JailErrorKind.Memory, RunWith(Small, $"xs => {use}", Endless(_ => new Address())));
        Assert.Equal(3, _disposed);
    }

    [Fact]
    public async Task An_enumerable_is_not_read_again_after_a_measurement()
    {
        var host = new { items = Endless(n => n), collect = new Action(GC.Collect) };
        await Gives("0", Call("() => { host.items[0]; for (let i = 0; i < 20; i++) new Uint8Array(1e6); host.collect(); return host.items[0] }", host, Small));
        Assert.Equal(1, _produced);
    }

    [Fact]
    public Task An_endless_enumerable_of_large_objects_meets_it_too() =>
        Stops(JailErrorKind.Memory, RunWith(Small, "xs => xs.length", Endless(_ => new { data = new long[8000] }).Take(12_000)));

    [Fact]
    public async Task An_enumerable_that_failed_does_not_pass_for_a_short_one()
    {
        var error = await Assert.ThrowsAsync<JailScriptException>(() => Run("xs => { try { xs.length } catch {} return xs.length }", Endless(n => 1 / (2 - n))));
        Assert.IsType<DivideByZeroException>(error.InnerException);
    }

    [Theory]
    [InlineData("host.make()")]
    [InlineData("host.makeBytes()")]
    [InlineData("host.made")]
    public Task What_the_host_makes_for_the_script_is(string read) =>
        Stops(JailErrorKind.Memory, Call($"() => {{ const kept = []; while (kept.length < 500) kept.push({read}); return kept.length }}", new Maker(), Small));

    [Fact]
    public Task A_walk_down_a_long_chain_does_not_hold_it() =>
        Gives("1", RunWith(Small, "t => { for (let i = 0; i < 1e5; i++) t = t.left; return t.value }", new EndlessTree(() => { })));

    [Fact]
    public Task A_view_stays_a_key_of_a_WeakMap() => Gives("'kept'", Call(
        "() => { const notes = new WeakMap([[host.rows[0], 'kept']]); for (const row of host.rows) row.city; host.collect(); return notes.get(host.rows[0]) }",
        new { rows = Enumerable.Range(0, 60_000).Select(_ => new Address()).ToList(), collect = new Action(GC.Collect) },
        Small));

    [Fact]
    public Task What_a_WeakMap_has_for_a_dropped_view_is_the_scripts_memory() => Stops(JailErrorKind.Memory, Call(
        "async () => { const notes = new WeakMap(); for (const row of host) { notes.set(row, new Uint8Array(1e5)); await new Promise(done => setTimeout(done)) } }",
        Enumerable.Range(0, 500).Select(_ => new Address()).ToList(),
        Small));

    [Fact]
    public async Task A_view_shows_what_a_host_method_changed()
    {
        var (order, queue) = (new Order(), new Queue<int>([1]));
        var host = new { order, queue, change = Fn(() => { order.Numbers.Clear(); queue.Enqueue(queue.Dequeue() + 1); }) };
        await Gives("['3,1,2|1','|2']", Call("() => { const show = () => host.order.numbers + '|' + host.queue; return [show(), (host.change(), show())] }", host));
    }

    [Fact]
    public async Task The_hosts_own_object_comes_back()
    {
        var order = new Order();
        Assert.Same(order, await Run("o => o", order));
        Assert.Same(order.Numbers, await Run<IList<int>>("o => o.numbers", order));
        Assert.Same(order.Address, (await Run<Order>("o => ({ address: o.address })", order)).Address);
        await Gives("true", Run("(o, isIt) => isIt(o)", order, (Order given) => given == order));
        var exposure = new JailExposure(order, "Id");
        Assert.Same(exposure, await Run("o => o", exposure));
    }

    protected IEnumerable<T> Endless<T>(Func<int, T> item)
    {
        try
        {
            for (var n = 0; ; n++)
            {
                _produced++;
                yield return item(n);
            }
        }
        finally
        {
            _disposed++;
        }
    }

    private sealed class EndlessTree(Action onRead)
    {
        public EndlessTree Left => Grow();

        public EndlessTree Right => Grow();

        public int Value => 1;

        private EndlessTree Grow()
        {
            onRead();
            return new(onRead);
        }
    }

    private sealed class Maker
    {
        public string Made => Make();

        public string Make() => new('x', 50_000);

        public byte[] MakeBytes() => new byte[100_000];
    }
}
