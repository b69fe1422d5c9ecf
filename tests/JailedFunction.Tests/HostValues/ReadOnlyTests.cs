using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;

namespace Jailed.Tests.HostValues;

public sealed class ReadOnlyTestsInProcess : ReadOnlyTests;

public abstract class ReadOnlyTests : HostValueTests
{
    private const string AttackThenCopy = """
        data => {
          const writes = [v => { v.x = 1 }, v => { v[0] = 1 }, v => { delete v[Object.keys(v)[0]] }, v => Array.prototype.push.call(v, 1)];
          const copy = v => {
            if (v === null || typeof v !== 'object') return v;
            for (const write of writes) {
              let refused = false;
              try { write(v) } catch (e) { refused = e instanceof TypeError }
              if (!refused) throw new Error('a write went through');
            }
            return Array.isArray(v) ? v.map(copy) : Object.fromEntries(Object.entries(v).map(([k, x]) => [k, copy(x)]));
          };
          return [copy(data), data];
        }
        """;

    [Theory]
    [InlineData("o.status = 'Paid'", ".status")]
    [InlineData("o.added = 1", ".added")]
    [InlineData("o[Symbol.iterator] = 1", "[symbol]")]
    [InlineData("delete o.address.city", ".address.city")]
    [InlineData("o.counts.a++", ".counts.a")]
    [InlineData("o.counts['unit price'] ??= 1", ".counts[\"unit price\"]")]
    [InlineData("[o.address.city] = ['x']", ".address.city")]
    [InlineData("Object.defineProperty(o.address, 'city', { value: 'x' })", ".address.city")]
    [InlineData("Object.defineProperty(o.address, 'city', { get() {} })", ".address.city")]
    [InlineData("Object.setPrototypeOf(o.address, null)", ".address")]
    [InlineData("o.address.__proto__ = {}", ".address")]
    [InlineData("Object.assign(o.address, { city: 'x' })", ".address.city")]
    [InlineData("Reflect.set(o.address, 'city', 'x')", ".address.city")]
    [InlineData("Reflect.deleteProperty(o.counts, 'a')", ".counts.a")]
    [InlineData("Reflect.defineProperty(o.counts, 'b', { value: 1 })", ".counts.b")]
    [InlineData("Reflect.setPrototypeOf(o.counts, {})", ".counts")]
    [InlineData("Reflect.set({}, 'b', 1, o.counts)", ".counts.b")]
    [InlineData("o.numbers[0] = 9", ".numbers[0]")]
    [InlineData("o.numbers.length = 0", ".numbers.length")]
    [InlineData("o.numbers.push(4)", ".numbers[3]")]
    [InlineData("o.numbers.pop()", ".numbers[2]")]
    [InlineData("o.numbers.shift()", ".numbers[0]")]
    [InlineData("o.numbers.unshift(0)", ".numbers[3]")]
    [InlineData("o.numbers.splice(0, 1)", ".numbers[0]")]
    [InlineData("o.numbers.sort()", ".numbers[0]")]
    [InlineData("o.numbers.reverse()", ".numbers[0]")]
    [InlineData("o.numbers.fill(0)", ".numbers[0]")]
    [InlineData("o.numbers.copyWithin(0, 1)", ".numbers[0]")]
    public async Task A_write_names_the_path_and_the_way_out(string write, string path)
    {
        var order = new Order();
        await ThrowsTypeError(Run($"o => {{ {write} }}", order), "arguments[0]" + path, "structuredClone");
        await ThrowsTypeError(Run($"o => {{ {write} }}", JsonSerializer.SerializeToElement(order, JsonSerializerOptions.Web)), "arguments[0]" + path);
        await ThrowsTypeError(Call($"() => {{ const o = host; {write} }}", order), "host" + path);
        Assert.Equivalent(new Order(), order, strict: true);
        Assert.Equal([3, 1, 2], order.Numbers);
    }

    [Fact]
    public Task Freezing_a_view_is_harmless() => Gives("[true,true]", Run("o => [Object.freeze(o.numbers) === o.numbers, Object.isFrozen(o)]", new Order()));

    [Fact]
    public Task A_host_function_takes_no_properties() => ThrowsTypeError(Call("() => { host.cache = 1 }", () => 1), "host");

    [Fact]
    public async Task A_collection_passed_as_a_global_has_no_methods_that_write()
    {
        List<int> list = [1];
        await ThrowsTypeError(Call("() => host.clear()", list));
        await ThrowsTypeError(Call("() => host.remove('a')", new Order().Counts));
        Assert.Single(list);
    }

    [Fact]
    public async Task JSON_like_data_comes_back_equal_and_unchanged()
    {
        string[] awkward = ["length", "__proto__", "constructor", "toJSON", "then", "Count", "0", "7", "01", "", "é😀"];
        var key = Gen.OneOf(Gen.Int[0, awkward.Length - 1].Select(i => awkward[i]), Gen.String[Gen.Char.AlphaNumeric, 1, 4]);
        var leaf = Gen.OneOf(
            Gen.Const((object)null), Gen.Bool.Select(v => (object)v), Gen.Int.Select(v => (object)v), Gen.Double[-1e9, 1e9].Select(v => (object)v), key.Select(v => (object)v));
        var tree = Gen.Recursive<object>((depth, child) => depth > 3 ? leaf : Gen.OneOf(
            leaf, child.List[0, 4].Select(v => (object)v), Gen.Select(key, child).List[0, 4].Select(v => (object)v.DistinctBy(e => e.Item1).ToDictionary())));
        var function = JailedFunction.Compile(AttackThenCopy, null, Options);
        var random = new PCG(1, 2024);
        for (var i = 0; i < 150; i++)
        {
            var data = tree.Generate(random, null, out _);
            var before = JsonSerializer.Serialize(data);
            foreach (var form in new[] { data, JsonElement.Parse(before), JsonNode.Parse(before) })
            {
                var results = (IReadOnlyList<object>)await function.InvokeAsync([form]);
                Assert.All(results, result => Assert.True(JsonElement.DeepEquals(JsonElement.Parse(before), JsonSerializer.SerializeToElement(result)), before));
                Assert.Equal(before, JsonSerializer.Serialize(form));
            }
        }
    }
}
