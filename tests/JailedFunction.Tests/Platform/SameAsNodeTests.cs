using System.Text.RegularExpressions;
using Jailed.Tests.Support;
using Jailed.Tests.Workers;

namespace Jailed.Tests.Platform;

/// <summary>Each case in fixtures/platform is a function, followed by what it gave in Node.</summary>
[Collection(SharedWorkers.Name)]
public sealed partial class SameAsNodeTests(SharedWorkers workers)
{
    private const string Attempt = "const attempt = run => { try { return run() } catch (error) { return error } };";
    private static readonly string Observe = Repository.Read("fixtures", "platform", "observe.js");

    public static TheoryData<string> Files => [.. Directory.GetFiles(Repository.PathOf("fixtures", "platform"), "*.txt").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Files))]
    public Task In_process(string file) => Check(file, Js.Patient);

    [Theory]
    [MemberData(nameof(Files))]
    public Task In_a_worker(string file) => Check(file, workers.Options);

    [Theory]
    [InlineData("fetch.txt", false)]
    [InlineData("fetch.txt", true)]
    [InlineData("http.txt", false)]
    [InlineData("http.txt", true)]
    public async Task With_a_server(string file, bool isInWorker)
    {
        using var server = new ScriptedServer();
        var options = (isInWorker ? workers.Options : Js.Patient) with { Permissions = new() { Hosts = [server.Host] } };
        await Check(Path.Join("network", file), options, server.Tools);
    }

    private static Task Check(string file, JailOptions options, string tools = "") =>
        CheckText(Repository.Read("fixtures", "platform", file), options, tools);

    internal static List<(string Source, string Expected)> CasesIn(string text) =>
        [.. Case().Matches(text.ReplaceLineEndings("\n")).Select(match => (match.Groups[1].Value, match.Groups[2].Value))];

    internal static async Task CheckText(string text, JailOptions options, string tools = "")
    {
        var cases = CasesIn(text);
        var faults = new List<string>();
        foreach (var (source, expected) in cases)
        {
            var result = await Js.Run($"() => {{ {Attempt} {tools} return ({Observe})({source}) }}", options);
            var actual = result.Error?.Message ?? (string)result.Value;
            if (actual != expected) faults.Add($"{source}  Node: {expected}\n  Here: {actual}");
        }

        Assert.NotEmpty(cases);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [GeneratedRegex(@"(.*?)^//=> ?([^\n]*)\n?", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Case();
}
