using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;

namespace Jailed.Tests.HostValues;

public sealed class ScalarTestsInProcess : ScalarTests;

public abstract class ScalarTests : HostValueTests
{
    private static readonly DateTime Noon = new(2024, 2, 29, 12, 0, 0, DateTimeKind.Utc);

    private static readonly (object Value, string InScript)[] BothWays =
    [
        (true, "true"), ((sbyte)-8, "-8"), ((byte)8, "8"), ((short)-16, "-16"), ((ushort)16, "16"), (int.MinValue, "-2147483648"),
        (uint.MaxValue, "4294967295"), (9007199254740991L, "9007199254740991"), (-9007199254740991L, "-9007199254740991"),
        (9007199254740992L, "9007199254740992n"), (long.MaxValue, "9223372036854775807n"), (long.MinValue, "-9223372036854775808n"),
        (5UL, "5"), (ulong.MaxValue, "18446744073709551615n"), (Int128.MaxValue, "2n ** 127n - 1n"), (UInt128.One, "1"), (new BigInteger(5), "5n"),
        (0.1f, "0.1"), ((Half)1.5, "1.5"), (0.1, "0.1"), (double.NaN, "NaN"), (-0.0, "-0"), (double.PositiveInfinity, "Infinity"),
        (19.99m, "19.99"), (-0.30000000000000004m, "-0.30000000000000004"), (1e28m, "1e28"),
        ("text", "'text'"), ("", "''"), ("\ud800", "'\\ud800'"), ('c', "'c'"),
        (Guid.Parse("0f8fad5b-d9cb-469f-a165-70867728950e"), "'0f8fad5b-d9cb-469f-a165-70867728950e'"),
        (new Uri("https://example.test/a%20b"), "'https://example.test/a%20b'"), (new Uri("a/b", UriKind.Relative), "'a/b'"),
        (Status.Paid, "'Paid'"), (Rights.Read | Rights.Write, "'Read, Write'"),
        (new DateOnly(2024, 2, 29), "'2024-02-29'"), (new TimeOnly(13, 5), "'13:05:00'"), (new TimeOnly(13, 5, 1, 250), "'13:05:01.25'"),
        (new TimeSpan(1, 2, 3, 4), "'1.02:03:04'"), (TimeSpan.FromMinutes(-1), "'-00:01:00'"),
    ];

    public static TheoryData<int> Rows => [.. Enumerable.Range(0, BothWays.Length)];

    [Theory]
    [MemberData(nameof(Rows))]
    public async Task A_scalar_crosses_in_both_directions(int row)
    {
        var (value, inScript) = BothWays[row];
        await Gives("[true,true,true]", Run($"(x, o, xs) => [x, o.value, xs[0]].map(v => Object.is(v, {inScript}))", value, Holder(value), new[] { value }));
        Assert.Equal(value, await (Task<object>)GetType().GetMethod(nameof(RunAs))!.MakeGenericMethod(value.GetType()).Invoke(this, [$"() => {inScript}"]));
    }

    [Fact]
    public Task Null_and_DBNull_are_null() => Gives("[true,true,true]", Run("(a, b, o) => [a === null, b === null, o.n === null]", null, DBNull.Value, new { n = (int?)null }));

    [Fact]
    public async Task A_long_past_the_safe_range_keeps_its_digits()
    {
        Assert.Equal(long.MaxValue, await Run<long>("id => id", long.MaxValue));
        Assert.Equal(new BigInteger(long.MaxValue), await Run("id => id", long.MaxValue));
        Assert.Equal(new BigInteger(long.MaxValue), await Run("o => o.id", Json("{'id':9223372036854775807}")));
        Assert.Equal(new BigInteger(long.MaxValue), await Run("o => o.id", JsonNode.Parse("{\"id\":9223372036854775807}")));
    }

    [Theory]
    [InlineData("0.1")]
    [InlineData("1234567.891")]
    [InlineData("0.1234567890123456789012345678")]
    [InlineData("79228162514264337593543950335")]
    [InlineData("10.000000000000000000000000000")]
    [InlineData("-8224055.000000000000000000001")]
    public Task A_decimal_is_the_nearest_number(string digits) => Gives("true", Run($"o => o.d === {digits}", new { d = decimal.Parse(digits, CultureInfo.InvariantCulture) }));

    [Fact]
    public async Task Dates_keep_their_instant()
    {
        object[] dates = [Noon, Noon.ToLocalTime(), DateTime.SpecifyKind(Noon, DateTimeKind.Unspecified), new DateTimeOffset(Noon).ToOffset(TimeSpan.FromHours(5))];
        await Gives("true", Run("(...ds) => ds.every(d => d instanceof Date && d.toISOString() === '2024-02-29T12:00:00.000Z')", dates));
        Assert.Equal(new DateTimeOffset(Noon), await Run("d => d", Noon));
        var typed = await Run<DateTime>("d => d", Noon);
        Assert.Equal((Noon, DateTimeKind.Utc), (typed, typed.Kind));
        Assert.Equal(DateTime.MinValue, await Run<DateTime>("d => d", DateTime.MinValue));
    }

    [Fact]
    public async Task Bytes_and_dates_are_copies()
    {
        var file = new { bytes = new byte[] { 1, 2, 3 }, at = Noon };
        var result = await Run("f => { f.at.setUTCFullYear(1999); const b = f.bytes; b[0] = 9; return b instanceof Uint8Array && f.at.getUTCFullYear() === 2024 && b }", file);
        Assert.Equal(new byte[] { 9, 2, 3 }, result);
        Assert.Equal([1, 2, 3], file.bytes);
        Assert.Equal(new byte[] { 2, 3 }, await Run("b => b", new ReadOnlyMemory<byte>(file.bytes, 1, 2)));
    }

    [Fact]
    public async Task The_hosts_culture_changes_nothing()
    {
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" }, DateTimeFormat = { TimeSeparator = "." } };
        await Gives("[-1.5,'13:05:00',['-1.5']]", Run("(f, t, d) => [f, t, Object.keys(d)]", -1.5f, new TimeOnly(13, 5), new Dictionary<double, int> { [-1.5] = 0 }));
        Assert.Equal(-1.5m, await Run<decimal>("() => -1.5"));
    }

    public async Task<object> RunAs<T>(string source) => await Run<T>(source);

    private static object Holder(object value) => Activator.CreateInstance(typeof(Box<>).MakeGenericType(value.GetType()), value);

    private sealed record Box<T>(T Value);
}
