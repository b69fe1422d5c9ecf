using System.Numerics;

namespace Jailed.Tests.HostValues;

public sealed class ResultTestsInProcess : ResultTests;

public abstract class ResultTests : HostValueTests
{
    [Fact]
    public async Task A_result_has_only_the_documented_types()
    {
        var items = Assert.IsAssignableFrom<IReadOnlyList<object>>(await Run("() => [null, undefined, true, 1, 'a', 2n, new Date(0), new Uint8Array([7, 8]).subarray(1), [], {}]"));
        Assert.Equal([null, null, true, 1.0, "a", new BigInteger(2), DateTimeOffset.UnixEpoch, new byte[] { 8 }], items.Take(8));
        Assert.IsAssignableFrom<IReadOnlyList<object>>(items[8]);
        Assert.IsAssignableFrom<IReadOnlyDictionary<string, object>>(items[9]);
    }

    [Theory]
    [InlineData("undefined", "null")]
    [InlineData("{ a: undefined, b: [undefined, , 1], [Symbol()]: 1 }", "{'b':[null,null,1]}")]
    [InlineData("{ a: { toJSON: key => key + '!' } }", "{'a':'a!'}")]
    [InlineData("{ toJSON() { return this.n }, n: 1 }", "1")]
    [InlineData("[new Map([['a', 1], [2, new Set([3])]])]", "[{'a':1,'2':[3]}]")]
    [InlineData("new (class { #p = 1; q = 2; get r() { return 3 } })", "{'q':2}")]
    [InlineData("{ get a() { return 1 }, ['__proto__']: 2 }", "{'a':1,'__proto__':2}")]
    [InlineData("Object.assign(new RangeError('far'), { code: 3 })", "{'name':'RangeError','message':'far','code':3}")]
    [InlineData("[Object('a'), Object(1), new Float64Array([1.5]), new ArrayBuffer(1), new DataView(new ArrayBuffer(3), 2)]", "['a',1,[1.5],'AA==','AA==']")]
    [InlineData("(shared => [shared, shared])({ n: 1 })", "[{'n':1},{'n':1}]")]
    public Task A_result_is_copied(string value, string expected) => Gives(expected, Run($"() => ({value})"));

    [Theory]
    [InlineData("const p = { kids: [] }; p.kids.push({ p }); return p", "result.kids[0].p")]
    [InlineData("const m = new Map(); return m.set('me', m)", "result.me")]
    [InlineData("const s = new Set(); return s.add(s)", "result[0]")]
    [InlineData("return () => 1", "result")]
    [InlineData("return { 'a b': [0, Math.max] }", "result[\"a b\"][1]")]
    [InlineData("return [Symbol()]", "result[0]")]
    [InlineData("return [Promise.resolve(1)]", "result[0]")]
    [InlineData("return [/a/]", "result[0]")]
    [InlineData("return [new WeakMap()]", "result[0]")]
    [InlineData("return [[1].values()]", "result[0]")]
    [InlineData("return [(function* () {})()]", "result[0]")]
    [InlineData("return [new Date(NaN)]", "result[0]")]
    [InlineData("return [new Date(8e15)]", "result[0]")]
    [InlineData("return new Map([[{}, 1]])", "result")]
    [InlineData("return new Map([[1, 1], ['1', 2]])", "result[1]")]
    public Task What_cannot_be_copied_is_an_error_with_a_path(string body, string path) => FailsAt(path, Run($"() => {{ {body} }}"));

    [Theory]
    [InlineData("let a = [1]; for (let i = 0; i < 60; i++) a = [a, a]; return a")]
    [InlineData("let a = []; for (let i = 0; i < 256; i++) a = [a]; return a")]
    [InlineData("const more = () => ({ get next() { return more() } }); return more()")]
    [InlineData("const a = []; a.length = 2 ** 32 - 1; return a")]
    [InlineData("return 'x'.repeat(600000)")]
    [InlineData("return { ['x'.repeat(600000)]: 1 }")]
    [InlineData("return new Uint8Array(2000000)")]
    public Task A_result_that_is_too_large_or_too_deep_stops_the_call(string body) =>
        Stops(JailErrorKind.Output, RunWith(Options with { MaxResultSize = 1 << 20 }, $"() => {{ {body} }}"));

    [Fact]
    public Task A_getter_in_a_result_runs_under_the_limits() =>
        Stops(JailErrorKind.Steps, RunWith(Options with { MaxSteps = 1000 }, "() => ({ get a() { for (;;); } })"));

    [Fact]
    public void The_deepest_result_does_not_overflow_a_small_stack()
    {
        const string Deep = "() => { let a = []; for (let i = 0; i < 255; i++) a = i % 2 ? [a] : { a }; return a }";
        Task[] calls = [];
        var thread = new Thread(() => calls = [Run(Deep), Run<System.Text.Json.JsonElement>(Deep), Run<Dictionary<string, object>>(Deep)], 256 << 10);
        thread.Start();
        thread.Join();
        Assert.Equal(3, calls.Length);
        Assert.All(calls, call => Assert.True(Record.Exception(() => call.GetAwaiter().GetResult()) is null or JailScriptException { Name: "RangeError" }));
    }

    [Fact]
    public async Task A_result_is_read_only_unless_the_host_says_otherwise()
    {
        var frozen = (IDictionary<string, object>)await Run("() => ({ xs: [1] })");
        Assert.Throws<NotSupportedException>(frozen.Clear);
        Assert.Throws<NotSupportedException>(((IList<object>)frozen["xs"]).Clear);

        var open = Assert.IsType<Dictionary<string, object>>(await RunWith(Options with { ReadOnlyResult = false }, "() => ({ xs: [1] })"));
        Assert.IsType<List<object>>(open["xs"]);
    }
}
