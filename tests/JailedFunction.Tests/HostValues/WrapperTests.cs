using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Google.Protobuf.WellKnownTypes;
using MongoDB.Bson;
using NodaTime;

namespace Jailed.Tests.HostValues;

public sealed class WrapperTestsInProcess : WrapperTests;

/// <summary>Types whose properties are not their data: an error, and never an empty object or a default value.</summary>
public abstract class WrapperTests : HostValueTests
{
    private const string WayOut = "SerializerOptions";

    [Fact]
    public async Task A_node_of_an_unknown_document_model_cannot_even_be_tested()
    {
        await Throws(Run("d => 1", BsonDocument.Parse("{ a: 1 }")), "BsonDocument", WayOut);
        await Throws(Run("o => o.paid ? 1 : 0", new { Paid = BsonBoolean.False }), "BsonBoolean", WayOut);
        await Gives("1", Run("o => o.id", new { Id = 1, Extra = new BsonDocument() }));
    }

    [Theory]
    [InlineData("x => JSON.stringify(x)")]
    [InlineData("x => ({ ...x })")]
    [InlineData("x => x.anything")]
    [InlineData("x => `${x}`")]
    public async Task Looking_into_a_value_that_hides_its_data_is_an_error(string source)
    {
        foreach (var value in new object[] { new Money(5), Decimal128.One, ObjectId.Empty, new StringBuilder("a") })
        {
            await Throws(Run(source, value), value.GetType().Name, WayOut);
        }
    }

    [Fact]
    public async Task Such_a_value_can_be_handed_back_and_keeps_its_properties()
    {
        var money = new Money(5);
        Assert.Same(money, await Run<Money>("m => m", money));
        await Gives("[true,2]", Run("(m, is5, text) => [is5(m), text.length]", money, Fn((Money given) => given.Equals(new Money(5))), new StringBuilder("ab")));
    }

    [Fact]
    public async Task No_default_value_is_made_of_an_object_that_does_not_fill_it()
    {
        Assert.Contains(WayOut, (await FailsAt("result", Run<BsonDocument>("() => ({ a: { b: 1 } })"))).Message);
        Assert.Contains("Instant", (await FailsAt("result", Run<Instant>("() => ({ seconds: 5 })"))).Message);
        await FailsAt("result", Run<Instant>("() => new Date(5)"));
        await FailsAt("result", Run<Struct>("() => ({ a: 1 })"));
        await ThrowsTypeError(Call("() => host({ cents: 5 })", Fn((ObjectId id) => 1)), "ObjectId");
    }

    [Fact]
    public async Task A_collection_without_a_setter_is_filled()
    {
        Assert.Equal(["a"], (await Run<Tagged>("() => ({ tags: ['a'] })")).Tags);
        Assert.Equal(["a.b"], (await Run<FieldMask>("() => ({ paths: ['a.b'] })")).Paths);
    }

    [Fact]
    public async Task A_converter_is_the_way_out()
    {
        var options = Options with { SerializerOptions = new() { Converters = { new BsonConverter() } } };
        var function = JailedFunction.Compile("d => ({ paid: !d.paid })", null, options);
        Assert.Equal(BsonDocument.Parse("{ paid: true }"), await function.InvokeAsync<BsonDocument>([BsonDocument.Parse("{ paid: false }")]));
    }

    private sealed class Money(int cents)
    {
        public override bool Equals(object other) => other?.GetHashCode() == cents;

        public override int GetHashCode() => cents;
    }

    private sealed class Tagged
    {
        public List<string> Tags { get; } = ["default"];
    }

    private sealed class BsonConverter : JsonConverter<BsonDocument>
    {
        public override BsonDocument Read(ref Utf8JsonReader reader, System.Type type, JsonSerializerOptions options) =>
            BsonDocument.Parse(JsonElement.ParseValue(ref reader).GetRawText());

        public override void Write(Utf8JsonWriter writer, BsonDocument value, JsonSerializerOptions options) => writer.WriteRawValue(value.ToJson());
    }
}
