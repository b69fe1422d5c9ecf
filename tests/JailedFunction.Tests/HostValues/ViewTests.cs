using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Dynamic;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Jailed.Tests.HostValues;

public sealed class ViewTestsInProcess : ViewTests;

public abstract class ViewTests : HostValueTests
{
    private const string Compare = "const [a, b] = [host, plain].map(x => JSON.stringify([use(x)])); return a === b || a + ' is not ' + b";

    private static object[] Lists =>
    [
        new[] { 3, 1, 2 }, new List<long> { 3, 1, 2 }, new ArrayList { 3, 1, 2 }, ImmutableArray.Create(3, 1, 2), new HashSet<int> { 3, 1, 2 },
        new Queue<int>([3, 1, 2]), new ReadOnlyMemory<int>([3, 1, 2]), Lazy(), Json("[3,1,2]"), JsonNode.Parse("[3,1,2]"), new JsonArray(3, 1, 2),
    ];

    private static object[] Objects =>
    [
        new { B = 1, A = new[] { 2 } }, new Pair(1, [2]), new Dictionary<string, object> { ["b"] = 1, ["a"] = new[] { 2 } }, Expando(),
        new System.Collections.Specialized.OrderedDictionary { ["b"] = 1, ["a"] = new[] { 2 } },
        new Dictionary<string, object>(StringComparer.OrdinalIgnoreCase) { ["b"] = 1, ["a"] = new[] { 2 } },
        Json("{'b':0,'a':[2],'b':1}"), JsonDocument.Parse("{\"b\":1,\"a\":[2]}"), JsonNode.Parse("{\"b\":1,\"a\":[2]}"),
    ];

    [Theory]
    [InlineData("[Array.isArray(x), x instanceof Array, typeof x, Object.prototype.toString.call(x), x.constructor === Array]")]
    [InlineData("[x.length, x[0], x['1'], x[3], x[-1], x[1.5], x['01'], x[2 ** 32], x.count, x.Count, x.add]")]
    [InlineData("[[...x], Math.max(...x), Array.from(x), [...new Set(x)], [...new Uint8Array(x)], Math.min.apply(null, x), { ...x }]")]
    [InlineData("{ const [a, , ...rest] = x; return [a, rest] }")]
    [InlineData("{ const r = []; for (const k in x) r.push(k); for (const v of x) r.push(v); return r }")]
    [InlineData("[Object.keys(x), Object.values(x), Object.entries(x), Reflect.ownKeys(x), 0 in x, 3 in x, 'length' in x, 'map' in x, Object.hasOwn(x, 2)]")]
    [InlineData("[x, JSON.stringify({ x }, null, 1), structuredClone(x), String(x), `${x}`, x.toLocaleString()]")]
    [InlineData("[x.concat(x, 4), [0].concat(x), [x, [x]].flat(2), x.flat(), [1].flatMap(() => x), x.flatMap(v => [v, v])]")]
    [InlineData("[x.map(v => v * 2), x.filter(v => v > 1), x.reduce((a, b) => a + b), x.reduceRight((a, b) => a + '' + b), x.slice(1), x.join('-'), x.at(-1)]")]
    [InlineData("[x.find(v => v < 3), x.findIndex(v => v < 3), x.findLast(v => v), x.findLastIndex(v => v), x.some(v => v > 2), x.every(v => v > 2)]")]
    [InlineData("[x.indexOf(1), x.lastIndexOf(2), x.includes(3), x.toSorted(), x.toReversed(), x.toSpliced(1, 1), x.with(0, 9), Object.groupBy(x, v => v % 2)]")]
    [InlineData("{ const r = []; x.forEach((v, i, all) => r.push(v, i, all === x)); return [r, [...x.keys()], [...x.entries()], x[Symbol.iterator]().drop(1).toArray()] }")]
    public async Task Every_list_answers_as_an_array_does(string use)
    {
        foreach (var list in Lists)
        {
            Assert.Equal((list.GetType(), true), (list.GetType(), await Run($"host => {{ const plain = [3, 1, 2], use = x => {use}; {Compare} }}", list)));
        }
    }

    [Theory]
    [InlineData("[Array.isArray(x), typeof x, String(x), Object.getPrototypeOf(x) === Object.prototype, x.constructor === Object]")]
    [InlineData("[x.b, x.a[0], x.B, x.missing, x.Keys, x.keys, x.count, x.length, x.getType, x.equals, x.getHashCode, x['\\ud800'], x.a === x.a]")]
    [InlineData("[Object.keys(x), Object.entries(x), Reflect.ownKeys(x), 'a' in x, 'A' in x, 'toString' in x, x.hasOwnProperty('b'), x.propertyIsEnumerable('b')]")]
    [InlineData("{ const { b, ...rest } = x; const r = []; for (const k in x) r.push(k); return [b, rest, r, { ...x, c: 3 }, Object.assign({}, x)] }")]
    [InlineData("{ const copy = structuredClone(x); copy.a.push(3); return [x, copy, JSON.stringify(x, ['a'])] }")]
    [InlineData("{ const child = Object.create(x); child.c = 3; return [child.b, child, new Map([[x, 1]]).get(x)] }")]
    public async Task Every_object_answers_as_a_plain_one_does(string use)
    {
        foreach (var item in Objects)
        {
            Assert.Equal((item.GetType(), true), (item.GetType(), await Run($"host => {{ const plain = {{ b: 1, a: [2] }}, use = x => {use}; {Compare} }}", item)));
        }
    }

    [Fact]
    public async Task The_inputs_that_go_wrong_elsewhere()
    {
        await Gives("[2,4]", Run("xs => Array.isArray(xs) && xs.map(x => x * 2)", new[] { 1, 2 }));
        Assert.Equal<object>(["{\"a\":1}", null], (IReadOnlyList<object>)await Run("d => [JSON.stringify(d), d.Keys]", new Dictionary<string, int> { ["a"] = 1 }));
        await Gives("true", Run("o => o.status === 'Paid'", new Order { Status = Status.Paid }));
    }

    [Fact]
    public Task Keys_are_never_hidden() => Gives(
        "[['2','10','Count','length','__proto__','toString',''],1,2,3,4,7]",
        Run("d => [Object.keys(d), d.Count, d.length, d.__proto__, d.toString, d['']]", new Dictionary<string, int>
        {
            ["Count"] = 1,
            ["length"] = 2,
            ["__proto__"] = 3,
            ["toString"] = 4,
            ["10"] = 5,
            ["2"] = 6,
            [""] = 7,
        }));

    [Fact]
    public Task Keys_of_other_types_are_their_text() => Gives(
        "[{'5':'x'},'x',null,{'Paid':1},null,'y',[{'key':{'x':1,'y':2},'value':3}],1]",
        Run(
            "(n, e, h, p, c) => [{ ...n }, n[5], n['05'], { ...e }, e.paid, h[7], JSON.parse(JSON.stringify(p)), c.k]",
            new Dictionary<int, string> { [5] = "x" },
            ImmutableDictionary<Status, int>.Empty.Add(Status.Paid, 1),
            new SortedList { [7] = "y" },
            new Dictionary<Point, int> { [new(1, 2)] = 3 },
            new ConcurrentDictionary<string, int> { ["k"] = 1 }));

    [Fact]
    public Task Members_are_named_as_in_JSON() =>
        Gives("{'urlPath':'/','given_name':'Ann','maybe':1,'hidden':'new','field':2,'inherited':3}", Run("o => ({ ...o })", new Named()));

    [Fact]
    public Task An_array_of_two_dimensions_is_rows() => Gives("['1,2,3','4,5,6']", Run("m => m.map(row => row.join())", new[,] { { 1, 2, 3 }, { 4, 5, 6 } }));

    [Fact]
    public Task A_wide_JSON_object_finds_every_key() =>
        Gives("4950", Run("o => Object.keys(o).reduce((sum, k) => sum + o[k].n, 0)", JsonSerializer.SerializeToElement(Enumerable.Range(0, 100).ToDictionary(n => $"k{n}", n => new { n }))));

    [Fact]
    public async Task One_host_value_has_one_identity()
    {
        var link = new Link();
        link.Next = link;
        var data = new { points = new[] { new Point(1, 2), new Point(1, 2) }, json = Json("[{}]"), at = DateTime.UnixEpoch, bytes = new byte[1] };
        await Gives("[true,true]", Run("(a, b) => [a === b, a.next.next === a]", link, link));
        await Gives("[1,true,true,true]", Run("o => [o.points.indexOf(o.points[1]), o.json.includes(o.json[0]), o.at === o.at, o.bytes === o.bytes]", data));
    }

    private static IEnumerable<int> Lazy()
    {
        yield return 3;
        yield return 1;
        yield return 2;
    }

    private static ExpandoObject Expando()
    {
        var expando = new ExpandoObject();
        expando.TryAdd("b", 1);
        expando.TryAdd("a", new[] { 2 });
        return expando;
    }

    private sealed record Pair(int B, List<int> A);

    private class NamedBase
    {
        public int Inherited { get; } = 3;

        public int Hidden { get; }

        [JsonIgnore]
        public virtual string Token => "secret";
    }

    private sealed class Named : NamedBase
    {
        public int Field = 2;

        public static int Shared => 0;

        public string URLPath => "/";

        [JsonPropertyName("given_name")]
        public string GivenName { get; } = "Ann";

        [JsonIgnore]
        public string Password => "secret";

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public int? Maybe => 1;

        public new string Hidden => "new";

        public override string Token => "secret too";

        public string WriteOnly { private get; set; }

        public ReadOnlySpan<char> Span => WriteOnly;

        public int this[int index] => index;
    }
}
