using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Jailed.Tests.Support;
using Jailed.Tests.Workers;

namespace Jailed.Tests.Locales;

/// <summary>Each table in fixtures/dates is a function, with rows of its arguments and the value that Node gave.</summary>
[Collection(SharedWorkers.Name)]
public sealed class SameAsNodeTests(SharedWorkers workers)
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static readonly Dictionary<string, JsonNode> Tables = Directory.GetFiles(Repository.PathOf("fixtures", "dates"), "*.json")
        .SelectMany(file => JsonNode.Parse(File.ReadAllText(file))["tables"].AsArray())
        .ToDictionary(table => (string)table["name"]);

    public static TheoryData<string> Names => [.. Tables.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public Task In_process(string name) => Check(Tables[name], Js.Patient);

    [Theory]
    [MemberData(nameof(Names))]
    public Task In_a_worker(string name) => Check(Tables[name], workers.Options);

    private static async Task Check(JsonNode table, JailOptions options)
    {
        var function = JailedFunction.Compile((string)table["source"], null, options with
        {
            TimeZone = TimeZoneInfo.FindSystemTimeZoneById((string)table["timeZone"] ?? "UTC"),
            Culture = CultureInfo.GetCultureInfo((string)table["culture"] ?? ""),
        });
        Assert.NotEmpty(table["rows"].AsArray());
        foreach (var row in table["rows"].AsArray())
        {
            var value = await function.InvokeAsync<JsonNode>([.. row[0].AsArray()]);
            Assert.Equal($"{Text(row[0])} {Text(row[1])}", $"{Text(row[0])} {Text(value)}");
        }
    }

    /// <summary>Versions of ICU differ on where a space is narrow.</summary>
    private static string Text(JsonNode node) => (node?.ToJsonString(Readable) ?? "null").Replace("\\u202F", " ").Replace('\u202F', ' ');
}
