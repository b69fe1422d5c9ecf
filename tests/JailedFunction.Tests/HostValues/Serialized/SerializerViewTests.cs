using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using NodaTime;
using NodaTime.Serialization.SystemTextJson;

namespace Jailed.Tests.HostValues.Serialized;

public sealed class SerializerViewTestsInProcess : SerializerViewTests;

/// <summary>What a script sees under the host's SerializerOptions.</summary>
public abstract class SerializerViewTests : HostValueTests
{
    public static TheoryData<string> ApiNames => [.. Apis.ByName.Keys];

    private JailOptions Snake => Options with { SerializerOptions = Apis.Snake };

    [Theory]
    [MemberData(nameof(ApiNames))]
    public async Task A_view_is_what_the_serializer_writes(string api)
    {
        var json = Apis.ByName[api];
        foreach (var sample in Apis.Samples)
        {
            await Shows(JsonSerializer.Serialize(sample, json).Replace('"', '\''), sample, Options with { SerializerOptions = json });
        }
    }

    [Fact]
    public Task What_the_API_leaves_out_cannot_be_read_by_name() => Gives(
        "[null,null,null,false,null,null,'****1111']",
        RunWith(Snake, "(sale, card, _, team, s) => [team.lead.salary, team.people[0].salary, s.secret, 'note' in sale, sale.unitPrice, s.rest, card.number]", Apis.Samples));

    [Fact]
    public Task One_object_shows_by_each_of_its_declared_types()
    {
        var boss = new Employee("a", 9);
        return Gives("[9,null,true]", RunWith(Snake, "t => [t.any.salary, t.lead.salary, t.lead === t.people[0]]", new Team(boss, [boss], null, boss)));
    }

    [Fact]
    public async Task The_options_hold_on_every_way_in()
    {
        var card = (Card)Apis.Samples[1];
        var host = new
        {
            Get = Fn(() => card),
            Later = Task.FromResult(card),
            Lazy = Enumerable.Range(0, 1).Select(_ => card),
            Stream = new[] { card }.ToAsyncEnumerable(),
            Set = new HashSet<Card> { card },
            Each = Fn((Func<Card, string> read) => read(card)),
            Exposed = new JailExposure(card, nameof(Card.Number)),
            Pair = (card, 1),
            Grid = new[,] { { card } },
            Named = new List<KeyValuePair<string, Card>> { new("a", card) },
        };
        const string Source = """
            async () => [host.get(), await host.later, ...host.lazy, ...await Array.fromAsync(host.stream), ...host.set, host.exposed,
              host.pair.item1, host.grid[0][0], host.named.a, host.named[0].value].map(c => c.number).concat(host.each(c => c.number)).join()
            """;
        Assert.Equal(string.Join(',', Enumerable.Repeat("****1111", 11)), await Call(Source, host, Snake));
    }

    [Fact]
    public async Task Dates_bytes_and_big_integers_keep_their_forms_unless_they_have_a_converter()
    {
        var values = new { At = DateTime.UnixEpoch, Bytes = new byte[] { 1 }, Big = BigInteger.One, Id = long.MaxValue };
        const string Source = "v => Object.values(v).map(x => x.constructor.name)";
        await Gives("['Date','Uint8Array','BigInt','BigInt']", RunWith(Snake, Source, values));
        var json = new JsonSerializerOptions { Converters = { new Converter<DateTime>((writer, at) => writer.WriteNumberValue(at.Year)) } };
        await Gives("[1970,1970]", RunWith(Options with { SerializerOptions = json }, "(v, at) => [v.At, at]", values, DateTime.UnixEpoch));
    }

    [Fact]
    public async Task NodaTime_goes_both_ways()
    {
        var options = Options with { SerializerOptions = new JsonSerializerOptions(JsonSerializerDefaults.Web).ConfigureForNodaTime(DateTimeZoneProviders.Tzdb) };
        var values = new { Day = new LocalDate(2025, 3, 7), Maybe = (Instant?)Instant.FromUnixTimeSeconds(0), Zone = DateTimeZoneProviders.Tzdb["Europe/Oslo"] };
        await Shows("{'day':'2025-03-07','maybe':'1970-01-01T00:00:00Z','zone':'Europe/Oslo'}", values, options);
        Assert.Equal(Instant.FromUnixTimeSeconds(5), await JailedFunction.Compile("() => new Date(5000)", null, options).InvokeAsync<Instant>());
    }

    [Fact]
    public async Task Forbidden_types_stay_forbidden_even_with_a_converter()
    {
        var json = new JsonSerializerOptions { Converters = { new Converter<Type>((writer, type) => writer.WriteStringValue(type.Name), _ => typeof(int)) } };
        var options = Options with { SerializerOptions = json };
        await Shows("{'List':[null]}", new { Kind = typeof(int), Any = (object)typeof(int), List = new[] { typeof(int) } }, options);
        await FailsAt("result", JailedFunction.Compile("() => 'Int32'", null, options).InvokeAsync<Type>());
    }

    [Fact]
    public async Task A_modifier_can_remove_and_add_members()
    {
        static void Modify(JsonTypeInfo info)
        {
            if (info.Type != typeof(Card)) return;
            info.Properties.RemoveAt(0);
            var added = info.CreateJsonPropertyInfo(typeof(int), "digits");
            added.Get = card => ((Card)card).Number.Length;
            info.Properties.Add(added);
            info.CreateObject = () => new Card("", "");
        }

        var json = new JsonSerializerOptions { TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(Modify) };
        await Shows("{'Holder':'Ann','digits':16}", Apis.Samples[1], Options with { SerializerOptions = json });
    }

    [Fact]
    public async Task A_view_is_lazy_and_read_only()
    {
        var (counter, written) = (new Counter(), 0);
        var json = new JsonSerializerOptions { Converters = { new Converter<Sale>((writer, _) => writer.WriteNumberValue(++written)) } };
        var options = Options with { SerializerOptions = json };
        await Gives("[['Sales','Next'],2,1]", RunWith(options, "c => [Object.keys(c), c.Sales.length, c.Sales[1]]", counter));
        Assert.Equal((0, 1), (counter.Reads, written));
        await ThrowsTypeError(RunWith(Snake, "s => { s.last_name = 'x' }", Apis.Samples[4]), "read-only");
        await ThrowsTypeError(RunWith(Snake, "s => { s.Other.push(1) }", Apis.Samples[4]), "read-only");
    }

    [Fact]
    public async Task A_method_answers_to_the_policys_name_and_to_camel_case()
    {
        await Gives("['in-transit','in-transit']", Call("() => [host.next_status('open'), host.nextStatus('open')]", new Counter(), Snake));
        await Gives("1", Call("() => host.NextStatus(0)", new Counter(), Options with { SerializerOptions = new() }));
    }

    [Fact]
    public async Task Options_that_the_serializer_would_refuse_are_an_error_that_names_the_type()
    {
        await Throws(RunWith(Snake, "d => d.main", new Drawing(new Triangle(), [], null)), "Triangle", "derived type");
        await Throws(RunWith(Snake, "c => c", new Clash(1, 2)), "Clash", "SerializerOptions");
    }

    [Fact]
    public void Compiling_fixes_the_options_as_serializing_does()
    {
        var json = new JsonSerializerOptions();
        JailedFunction.Compile("() => 1", null, Options with { SerializerOptions = json });
        Assert.Throws<InvalidOperationException>(() => json.PropertyNamingPolicy = JsonNamingPolicy.CamelCase);
    }

    private sealed record Triangle : Shape;

    private sealed record Clash(int A, [property: JsonPropertyName("a")] int B);

    private sealed class Counter
    {
        public Sale[] Sales { get; } = [new(1, Status.Open), new(2, Status.Open)];

        public int Next => ++Reads;

        internal int Reads { get; private set; }

        public Status NextStatus(Status status) => status + 1 + Reads;
    }
}
