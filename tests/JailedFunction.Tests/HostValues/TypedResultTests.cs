using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Jailed.Tests.HostValues;

#nullable enable

public sealed class TypedResultTestsInProcess : TypedResultTests;

public abstract class TypedResultTests : HostValueTests
{
    [Fact]
    public async Task A_decimal_has_the_digits_that_the_script_prints() => Assert.Equal(0.30000000000000004m, await Run<decimal>("() => 0.1 + 0.2"));

    [Theory]
    [InlineData("2 ** 53 + 1", typeof(long))]
    [InlineData("2n ** 63n", typeof(long))]
    [InlineData("1.5", typeof(int))]
    [InlineData("undefined", typeof(int))]
    [InlineData("null", typeof(int))]
    [InlineData("NaN", typeof(int))]
    [InlineData("2 ** 31", typeof(int))]
    [InlineData("'1'", typeof(int))]
    [InlineData("true", typeof(int))]
    [InlineData("-1", typeof(uint))]
    [InlineData("256", typeof(byte))]
    [InlineData("1e39", typeof(float))]
    [InlineData("2n ** 53n + 1n", typeof(double))]
    [InlineData("1e29", typeof(decimal))]
    [InlineData("1e-30", typeof(decimal))]
    [InlineData("Infinity", typeof(decimal))]
    [InlineData("1", typeof(string))]
    [InlineData("1", typeof(bool))]
    [InlineData("'ab'", typeof(char))]
    [InlineData("'Lost'", typeof(Status))]
    [InlineData("'1'", typeof(Status))]
    [InlineData("'Open, Paid'", typeof(Status))]
    [InlineData("5", typeof(Status))]
    [InlineData("4", typeof(Rights))]
    [InlineData("'no'", typeof(Guid))]
    [InlineData("'5'", typeof(TimeSpan))]
    [InlineData("'01/02/2024'", typeof(DateTime))]
    [InlineData("new Date(1)", typeof(DateOnly))]
    [InlineData("'ab'", typeof(char[]))]
    [InlineData("[]", typeof(Line))]
    [InlineData("[]", typeof(JsonObject))]
    [InlineData("NaN", typeof(JsonElement))]
    [InlineData("'\\ud800'", typeof(JsonElement))]
    [InlineData("() => 1", typeof(Func<int>))]
    [InlineData("'System.String'", typeof(Type))]
    [InlineData("{ fileName: 'x' }", typeof(FileInfo))]
    [InlineData("{ capacity: 1 }", typeof(System.Text.StringBuilder))]
    [InlineData("{}", typeof(IDisposable))]
    public Task Nothing_is_coerced_or_rounded(string value, Type type) =>
        FailsAt("result", (Task)GetType().GetMethod(nameof(RunAs))!.MakeGenericMethod(type).Invoke(this, [$"() => ({value})"])!);

    [Fact]
    public async Task Scalars_have_a_few_other_spellings()
    {
        Assert.Null(await Run<int?>("() => undefined"));
        Assert.Null(await Run<string>("() => null"));
        Assert.Equal(9007199254740993L, await Run<long>("() => 2n ** 53n + 1n"));
        Assert.Equal(new[] { Status.Paid, Status.Paid }, await Run<Status[]>("() => ['paid', 1]"));
        Assert.Equal(new DateOnly(2024, 1, 2), await Run<DateOnly>("() => new Date('2024-01-02')"));
        Assert.Equal(DateTime.UnixEpoch, await Run<DateTime>("() => '1970-01-01T01:00:00+01:00'"));
        Assert.Equal(DateTimeOffset.UnixEpoch, await Run<DateTimeOffset>("() => new Date(0).toISOString()"));
    }

    [Fact]
    public async Task Records_classes_and_structs_are_built()
    {
        Assert.Equal(new Line("a", 1.5m), await Run<Line>("() => ({ sku: 'a', Price: 1.5, other: 1 })"));
        Assert.Equal(new Point(1, 2), await Run<Point?>("() => ({ x: 1, y: 2 })"));
        Assert.Equal((1, "a"), await Run<(int, string)>("() => [1, 'a']"));
        Assert.Equivalent(new Order { Id = 1, Status = Status.Paid, Address = new() { City = "Rome" } }, await Run<Order>("() => ({ id: 1, status: 'Paid', address: { city: 'Rome' } })"));
    }

    [Fact]
    public async Task Collections_are_built()
    {
        Assert.Equal([1, 2], await Run<IEnumerable<int>>("() => new Set([1, 2])"));
        Assert.Equal([1, 2], (await Run<ImmutableArray<long>>("() => [1, 2]")).ToList());
        Assert.Equal([1], await Run<IReadOnlySet<int>>("() => [1, 1]"));
        Assert.Equal([1, 2], await Run<SortedSet<int>>("() => [2, 1]"));
        Assert.Equal(new byte[] { 1, 2 }, await Run<byte[]>("() => [1, 2]"));
        Assert.Equal(new byte[] { 1 }, (await Run<ReadOnlyMemory<byte>>("() => new Uint8Array([1])")).ToArray());
        Assert.Equal([2], (await Run<IReadOnlyDictionary<int, List<int>>>("() => new Map([[1, [2]]])"))[1]);
        Assert.Equal(1, (await Run<ImmutableDictionary<Status, int>>("() => ({ Paid: 1 })"))[Status.Paid]);
    }

    [Fact]
    public async Task JSON_is_built()
    {
        const string Source = "o => ({ n: [1.5, 2n ** 64n, null], at: new Date(0), o, gone: undefined })";
        const string Expected = """{"n":[1.5,18446744073709551616,null],"at":"1970-01-01T00:00:00.000Z","o":{"city":"Oslo"}}""";
        Assert.Equal(Expected, (await Run<JsonElement>(Source, new Address())).GetRawText());
        Assert.Equal(Expected, (await Run<JsonNode>(Source, new Address())).ToJsonString());
        Assert.Equal(JsonValueKind.Null, (await Run<JsonElement>("() => null")).ValueKind);
    }

    [Fact]
    public async Task A_host_value_of_another_type_is_converted_as_the_script_sees_it()
    {
        Assert.Equal(new long[] { 3, 1, 2 }, await Run<long[]>("o => o.numbers", new Order()));
        Assert.Equal(new Line("a", 2), await Run<Line>("o => o", new { Sku = "a", Price = 2 }));
        Assert.Equal(new Line("a", 2), await Run<Line>("o => o", Json("{'sku':'a','price':2}")));
        var link = new Link();
        link.Next = link;
        await FailsAt("result.next", Run<JsonNode>("o => o", link));
    }

    [Fact]
    public async Task The_error_has_the_path()
    {
        await FailsAt("result.a[1].quantity", Run<Dictionary<string, Line[]>>("() => ({ a: [null, { sku: 'a', price: 1, quantity: 0.5 }] })"));
        await FailsAt("result.price", Run<Line>("() => ({ sku: 'a' })"));
        await FailsAt("result.name", Run<Account>("() => ({})"));
        await FailsAt("result.name", Run<Account>("() => ({ name: null })"));
        await FailsAt("result.x", Run<Dictionary<int, int>>("() => ({ x: 1 })"));
        var refused = await FailsAt("result", Run<Account>("() => ({ name: 'a', years: -1 })"));
        Assert.IsType<ArgumentOutOfRangeException>(refused.InnerException);
    }

    [Fact]
    public async Task An_ignored_member_cannot_be_set()
    {
        Assert.False((await Run<Account>("() => ({ name: 'a', isAdmin: true })")).IsAdmin);
        Assert.False((await Run<Role>("() => ({ isAdmin: true, IsAdmin: true })")).IsAdmin);
    }

    public Task<T> RunAs<T>(string source) => Run<T>(source);

    private sealed record Role([property: JsonIgnore] bool IsAdmin);

    private sealed class Account
    {
        public required string Name { get; init; }

        [JsonPropertyName("years")]
        public int Age { get; set => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value)); }

        [JsonIgnore]
        public bool IsAdmin { get; set; }
    }
}
