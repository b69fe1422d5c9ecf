using System.Text.Json;
using System.Text.Json.Serialization;

namespace Jailed.Tests.HostValues.Serialized;

public sealed class SerializerInputTestsInProcess : SerializerInputTests;

/// <summary>Results, arguments and writes under the host's SerializerOptions.</summary>
public abstract class SerializerInputTests : HostValueTests
{
    private JailOptions Snake => Options with { SerializerOptions = Apis.Snake };

    [Theory]
    [MemberData(nameof(SerializerViewTests.ApiNames), MemberType = typeof(SerializerViewTests))]
    public async Task A_result_is_what_the_serializer_reads(string api)
    {
        var json = Apis.ByName[api];
        await Check((Sale)Apis.Samples[0]);
        await Check((Card)Apis.Samples[1]);
        await Check((Drawing)Apis.Samples[2]);
        await Check((Profile)Apis.Samples[5]);

        async Task Check<T>(T sample)
        {
            var text = JsonSerializer.Serialize(sample, json);
            var made = await JailedFunction.Compile("text => JSON.parse(text)", null, Options with { SerializerOptions = json }).InvokeAsync<T>([text]);
            Assert.Equal(text, JsonSerializer.Serialize(made, json));
        }
    }

    [Fact]
    public async Task Converters_extension_data_and_hidden_members_apply()
    {
        Assert.Equal("41111111", (await As<Card>("({ number: '4111 1111', holder: 'a' })")).Number);
        var made = await As<Profile>("({ id: 1, serial: '9', secret: 'x', other: [1] })");
        Assert.Equal((9, "secret", "[1]"), (made.Serial, made.Secret, made.Rest["other"].GetRawText()));
        Assert.Equal([Status.InTransit], (await As<Dictionary<Status, int>>("({ 'in-transit': 1 })")).Keys);
    }

    [Fact]
    public async Task What_does_not_fit_is_an_error_with_its_path()
    {
        await FailsAt("result.status", As<Sale>("({ unit_price: 1, status: 'lost' })"));
        await FailsAt("result.unit_price", As<Sale>("({ unitPrice: 1, status: 'open' })"));
        await FailsAt("result.unit_price", As<Sale>("({ unit_price: '1', status: 'open' })"));
        await FailsAt("result.id", As<Profile>("({})"));
        await FailsAt("result[0].kind", As<Shape[]>("[{ kind: 'star' }]"));
        Assert.Contains("kind", (await FailsAt("result", As<Shape>("({ radius: 1 })"))).Message);
        var strict = new JsonSerializerOptions { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow };
        await FailsAt("result.Age", As<Person>("({ FullName: 'a', Age: 1 })", strict));
    }

    [Fact]
    public async Task Case_matters_as_the_options_say()
    {
        Assert.Equal(new(1, Status.Open), await As<Sale>("({ UNITPRICE: '1', status: 0 })", JsonSerializerOptions.Web));
        await FailsAt("result.UnitPrice", As<Sale>("({ unitPrice: 1, Status: 0 })", new()));
    }

    [Fact]
    public async Task An_argument_is_converted_and_can_hold_views_dates_and_callbacks()
    {
        var card = (Card)Apis.Samples[1];
        var host = new { Card = card, Pay = Fn((Payment payment) => $"{payment.PaidWith.Number} {payment.At.Year} {payment.Fee(2)} {payment.Shape}") };
        const string Source = "() => host.pay({ paid_with: host.card, at: new Date(0), fee: n => n * 2, shape: { side: 1, kind: 4 } })";
        Assert.Equal($"{card.Number} 1970 4 {new Square(1)}", await Call(Source, host, Snake));
    }

    [Fact]
    public async Task A_view_that_becomes_other_data_stays_masked()
    {
        var function = JailedFunction.Compile("card => card", null, Snake);
        Assert.Equal("****1111", (await function.InvokeAsync<Dictionary<string, string>>([Apis.Samples[1]]))["number"]);
        Assert.Equal("****1111", (await function.InvokeAsync<JsonElement>([Apis.Samples[1]])).GetProperty("number").GetString());
    }

    [Fact]
    public async Task A_write_goes_by_the_same_names()
    {
        var (settings, statuses, options) = (new Profile { Key = 1 }, new List<Status>(), Snake with { ReadOnlyArguments = false });
        await Gives("'9'", RunWith(options, "(s, list) => { s.last_name = 'x'; s.serial = '9'; list.push('in-transit'); return s.serial }", settings, statuses));
        Assert.Equal(("x", 9, Status.InTransit), (settings.LastName, settings.Serial, statuses.Single()));
        await ThrowsTypeError(RunWith(options, "s => { s.id = 2 }", settings));
        await ThrowsTypeError(RunWith(options, "s => { s.secret = 'x' }", settings));
    }

    private Task<T> As<T>(string value, JsonSerializerOptions json = null) =>
        JailedFunction.Compile($"() => {value}", null, Options with { SerializerOptions = json ?? Apis.Snake }).InvokeAsync<T>();

    private sealed record Payment(Card PaidWith, DateTime At, Func<int, int> Fee, Shape Shape);
}
