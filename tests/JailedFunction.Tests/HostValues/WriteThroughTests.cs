using System.Collections.Immutable;
using System.Text.Json.Nodes;

namespace Jailed.Tests.HostValues;

public sealed class WriteThroughTestsInProcess : WriteThroughTests;

public abstract class WriteThroughTests : HostValueTests
{
    protected override JailOptions Options => base.Options with { ReadOnlyArguments = false };

    [Fact]
    public async Task Writes_reach_setters_and_dictionaries()
    {
        var order = new Order();
        await Run("o => { o.status = 'Paid'; o.address = { city: 'Rome' }; o.address.city += '!'; Object.assign(o.counts, { b: 2 }); o.counts.b++; delete o.counts.a }", order);
        Assert.Equal((Status.Paid, "Rome!"), (order.Status, order.Address.City));
        Assert.Equal(new Dictionary<string, int> { ["b"] = 3 }, order.Counts);
    }

    [Theory]
    [InlineData("xs[1] = 9")]
    [InlineData("xs.push(4, 5)")]
    [InlineData("xs.pop()")]
    [InlineData("xs.shift()")]
    [InlineData("xs.unshift(7, 8, 9)")]
    [InlineData("xs.splice(1, 1)")]
    [InlineData("xs.splice(1, 0, 7, 8)")]
    [InlineData("xs.sort()")]
    [InlineData("xs.reverse()")]
    [InlineData("xs.fill(0, 1)")]
    [InlineData("xs.copyWithin(0, 1)")]
    [InlineData("xs.length = 1")]
    public async Task A_list_changes_as_an_array_does(string change)
    {
        List<int> list = [3, 1, 2];
        var node = new JsonArray(3, 1, 2);
        var expected = await Run<List<int>>($"() => {{ const xs = [3, 1, 2]; {change}; return xs }}");
        await Run($"(...lists) => {{ for (const xs of lists) {change} }}", list, node);
        Assert.Equal(expected, list);
        Assert.Equal(expected, node.GetValues<int>());
    }

    [Fact]
    public async Task Sorting_moves_the_hosts_own_objects()
    {
        Line[] lines = [new("b", 2), new("a", 1)];
        var first = lines[0];
        await Run("o => { o.lines.sort((a, b) => a.price - b.price) }", new { lines });
        Assert.Same(first, lines[1]);
    }

    [Fact]
    public async Task JSON_nodes_can_be_moved_and_added()
    {
        var node = JsonNode.Parse("""{"xs":[{"n":2},{"n":1}]}""");
        await Run("o => { o.xs.sort((a, b) => a.n - b.n); o.first = o.xs[0]; o.more = { list: [] }; o.more.list.push('a') }", node);
        Assert.Equal("""{"xs":[{"n":1},{"n":2}],"first":{"n":1},"more":{"list":["a"]}}""", node.ToJsonString());
    }

    [Theory]
    [InlineData("o.order.status = 'Lost'", "order.status")]
    [InlineData("o.order.numbers[0] = 1.5", "order.numbers[0]")]
    [InlineData("o.order.numbers.name = 1", "order.numbers.name")]
    [InlineData("o.order.counts.a = 'x'", "order.counts.a")]
    [InlineData("o.order.id = 1", "no public setter")]
    [InlineData("o.order.added = 1", "no such property")]
    [InlineData("delete o.order.status", "order.status")]
    [InlineData("Object.freeze(o.order)", "frozen")]
    [InlineData("Object.defineProperty(o.order, 'status', { get() {} })", "order.status")]
    [InlineData("o.array.push(1)", "fixed")]
    [InlineData("o.array.pop()", "fixed")]
    [InlineData("o.point.x = 2", "struct")]
    [InlineData("o.set.push(2)", "set[1]")]
    public async Task A_write_that_cannot_be_kept_is_refused(string write, string mention)
    {
        var host = new { order = new Order(), array = new[] { 5 }, point = new Point(1, 1), set = new HashSet<int> { 1 } };
        await ThrowsTypeError(Run($"o => {{ {write} }}", host), mention);
        Assert.Equivalent(new Order(), host.order, strict: true);
        Assert.Equal([5], host.array);
    }

    [Fact]
    public async Task Immutable_input_becomes_the_scripts_own_copy()
    {
        const string Change = "o => { o.name = 'Peter'; o.xs.push(2); o.xs.push(3); return o }";
        await Gives("{'name':'Peter','xs':[1,2,3]}", Run(Change, Json("{'name':'John','xs':[1]}")));
        await Gives("{'name':'Peter','xs':[1,2,3]}", Run(Change, new { name = "John", xs = ImmutableArray.Create(1) }));
        await Gives("[1,2]", Run("d => { d.json.push(2); return d.json }", new Dictionary<string, object> { ["json"] = Json("[1]") }));
    }

    [Fact]
    public async Task Arguments_and_globals_are_switched_apart()
    {
        var order = new Order();
        await ThrowsTypeError(Call("() => { host.status = 'Paid' }", order));
        await Call("() => { host.status = 'Paid' }", order, Options with { ReadOnlyGlobals = false });
        Assert.Equal(Status.Paid, order.Status);
    }

    [Theory]
    [InlineData("for (;;) o.list.push('x'.repeat(1000))")]
    [InlineData("for (let i = 0; ; i++) o.map[i] = i")]
    [InlineData("o.list.length = 2e9")]
    [InlineData("o.list[2e9] = 'x'")]
    [InlineData("for (let i = 0; ; i++) o.map.json.push('x'.repeat(1000) + i)")]
    public Task What_a_script_writes_counts_as_its_memory(string write) => Stops(
        JailErrorKind.Memory,
        RunWith(Options with { MemoryLimit = 4 << 20 }, $"o => {{ {write} }}", new { list = new List<string>(), map = new Dictionary<string, object> { ["json"] = Json("[]") } }));

    [Fact]
    public Task Overwriting_and_removing_give_the_memory_back() => Gives("0", RunWith(
        Options with { MemoryLimit = 1 << 20 },
        "(o, xs, d) => { const s = 'x'.repeat(1000); for (let i = 0; i < 2000; i++) { o.city = s; xs.push(s); xs.pop(); xs.push(s); xs.length = 0; d.k = s; delete d.k } return xs.length }",
        new Address(),
        new List<string>(),
        new Dictionary<string, string>()));
}
