using System.Text.Json;
using System.Text.Json.Nodes;
using Jailed.Runaway;
using Jailed.Tests.Support;

namespace Jailed.Tests.Runtime;

public class CaseFileTests(RunawayProcess child) : IClassFixture<RunawayProcess>
{
    public static TheoryData<string> Names(string file) => [.. Cases(file).Select(item => (string)item["name"])];

    [Theory]
    [MemberData(nameof(Names), "language")]
    public Task Language(string name) => RunInProcess(Cases("language").Single(item => (string)item["name"] == name), Js.Patient);

    [Theory]
    [MemberData(nameof(Names), "sources")]
    public Task Sources(string name)
    {
        var item = Cases("sources").Single(item => (string)item["name"] == name);
        var form = item["flags"] is { } flags ? Enum.Parse<JailSourceForm>((string)flags[1], ignoreCase: true) : JailSourceForm.Function;
        return RunInProcess(item, Js.Patient with { Form = form });
    }

    private static async Task RunInProcess(JsonNode item, JailOptions options)
    {
        var globals = item["globals"]?.AsObject() ?? [];
        try
        {
            var function = JailedFunction.Compile(SourceOf(item), globals.Select(global => global.Key), options);
            var value = await function.InvokeAsync<JsonNode>([.. item["args"]?.AsArray() ?? []], globals);
            Assert.True(item.AsObject().ContainsKey("value") && JsonNode.DeepEquals(item["value"], value), $"It returned {value}.");
        }
        catch (JailException e)
        {
            Assert.Contains(ErrorsOf(item), error => error == (e as JailScriptException)?.Name || error.Equals(e.Kind.ToString(), StringComparison.OrdinalIgnoreCase));
            Assert.Contains((string)item["mentions"] ?? "", e.Message);
            if (item["at"] is { } at) Assert.Equal((int)at[0], e.Line);
        }
    }

    [Theory]
    [MemberData(nameof(Names), "limits")]
    public async Task Limits(string name)
    {
        var item = Cases("limits").Single(item => (string)item["name"] == name);
        var flags = item["flags"]?.Deserialize<List<string>>() ?? [];
        int? Flag(string flag) => flags.IndexOf(flag) is >= 0 and var at ? int.Parse(flags[at + 1], null) : null;

        var attempt = new Attempt(SourceOf(item), Flag("--sync-timeout") ?? 100, Flag("--timeout") ?? 2000, Flag("--memory") ?? 32, Flag("--max-steps"));

        foreach (var ending in await child.RunBothAsync(attempt))
        {
            if (ending.Outcome == "value") Assert.Equal(item["value"]?.ToString(), ending.Text, ignoreCase: true);
            else Assert.Contains(ending.Outcome, ErrorsOf(item));
        }
    }

    private static JsonArray Cases(string file) => JsonNode.Parse(Repository.Read("fixtures", "cases", file + ".json"))["cases"].AsArray();

    private static string[] ErrorsOf(JsonNode item) => item["errors"]?.Deserialize<string[]>() ?? [];

    /// <summary>A source is text, or a list of texts and [text, times] pairs.</summary>
    private static string SourceOf(JsonNode item) => item["source"] is JsonArray parts
        ? string.Concat(parts.Select(part => part is JsonArray pair ? string.Concat(Enumerable.Repeat((string)pair[0], (int)pair[1])) : (string)part))
        : (string)item["source"];
}
