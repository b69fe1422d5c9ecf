using System.Text.Json;
using System.Text.Json.Serialization;

namespace Jailed.Tests.HostValues.Serialized;

internal enum Status
{
    Open,
    InTransit,
}

internal sealed record Sale(decimal UnitPrice, Status Status, string? Note = null);

internal sealed record Card([property: JsonConverter(typeof(Mask))] string Number, string Holder);

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(Circle), "circle")]
[JsonDerivedType(typeof(Square), 4)]
internal abstract record Shape;

internal sealed record Circle(double Radius) : Shape;

internal sealed record Square(double Side) : Shape;

internal sealed record Drawing(Shape Main, List<Shape> Others, Circle Exact);

internal record Person(string FullName);

internal sealed record Employee(string FullName, decimal Salary) : Person(FullName);

internal sealed record Team(Person Lead, Person[] People, Dictionary<string, Person> ByRole, object Any);

internal sealed class Profile
{
    [JsonPropertyOrder(1)]
    public string LastName { get; set; } = "z";

    [JsonPropertyName("id")]
    public required int Key { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Retries { get; set; }

    [JsonNumberHandling(JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString)]
    public long Serial { get; set; } = 7;

    [JsonIgnore]
    public string Secret { get; set; } = "secret";

    [JsonExtensionData]
    public Dictionary<string, JsonElement> Rest { get; set; }

    [JsonInclude]
    internal bool Included { get; set; } = true;
}

internal sealed class Mask : JsonConverter<string>
{
    public override string Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => reader.GetString().Replace(" ", "");

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteStringValue($"****{value[^4..]}");
}

/// <summary>A converter made of two functions.</summary>
internal sealed class Converter<T>(Action<Utf8JsonWriter, T> write, Func<JsonElement, T> read = null) : JsonConverter<T>
{
    public override T Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => read(JsonElement.ParseValue(ref reader));

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => write(writer, value);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.KebabCaseLower, UseStringEnumConverter = true)]
[JsonSerializable(typeof(Sale))]
[JsonSerializable(typeof(Card))]
[JsonSerializable(typeof(Drawing))]
[JsonSerializable(typeof(Team))]
[JsonSerializable(typeof(Employee))]
[JsonSerializable(typeof(Profile))]
internal sealed partial class Generated : JsonSerializerContext;

internal static class Apis
{
    public static readonly JsonSerializerOptions Snake = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DictionaryKeyPolicy = JsonNamingPolicy.SnakeCaseUpper,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static readonly Dictionary<string, JsonSerializerOptions> ByName = new()
    {
        ["default"] = new(),
        ["web"] = JsonSerializerOptions.Web,
        ["snake"] = Snake,
        ["generated"] = Generated.Default.Options,
        ["numbers as text"] = new() { NumberHandling = JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString },
    };

    public static readonly object[] Samples =
    [
        new Sale(2.5m, Status.InTransit),
        new Card("4111111111111111", "Ann"),
        new Drawing(new Circle(1), [new Square(2), new Circle(3)], new Circle(4)),
        new Team(new Employee("a", 1), [new Employee("b", 2)], new() { ["teamLead"] = new Employee("c", 3) }, new Employee("d", 4)),
        new Profile { Key = 1, Rest = new() { ["Other"] = JsonElement.Parse("[1]") } },
        new Profile { Key = 2, Retries = 3 },
    ];
}
