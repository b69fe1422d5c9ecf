using System.Text.Json;
using Jailed.Tests.Permissions;

namespace Jailed.Tests.Cli;

public sealed class RunCommandTests
{
    [Fact]
    public async Task The_result_goes_to_output_and_logs_to_errors() => Assert.Equal(
        (0, "{\n  \"sum\": 6,\n  \"list\": []\n}\n", "[warn] a\n[warn] b\n"),
        await Shell.RunAsync("(a, b) => { console.warn('a\\nb'); return { sum: a + b.n + c, list: [] } }", "run", "-", "--args", "[1, {\"n\": 2}]", "--globals", "{\"c\": 3}"));

    [Theory]
    [InlineData("() => [undefined, 0.1, 1e21, 2n ** 70n, new Date(0), new Uint8Array([1, 2])]", "[null,0.1,1E+21,1180591620717411303424,\"1970-01-01T00:00:00.000Z\",\"AQI=\"]")]
    [InlineData("() => ({ 'é\"\\\\': '😀\\ud800\\x1b\\x9b\\n' })", "{\"é\\\"\\\\\":\"😀\\ud800\\u001b\\u009b\\n\"}")]
    [InlineData("x => [x, x.a]", "[{\"a\":[1,\"b\",null]},[1,\"b\",null]]")]
    public async Task A_value_is_written_exactly(string source, string json)
    {
        var (code, output, _) = await Shell.RunAsync(source, "run", "-", "--json", "--args", "[{ \"a\": [1, \"b\", null] }]");
        Assert.StartsWith($"{{\"ok\":true,\"value\":{json},\"logs\":[],\"profile\":{{\"wallMs\":", output);
        Assert.Equal(0, code);
    }

    [Theory]
    [InlineData("() => {\n  null.x }", "script", "null", 2)]
    [InlineData("() =>\n\n nope", "compile", "'nope' is not defined", 3)]
    [InlineData("() => require('a')", "dependency", "--allow-dependency", 1)]
    [InlineData("() => { for (;;); }", "steps", "MaxSteps", 1)]
    [InlineData("() => ({ a: [1, 0 / 0] })", "conversion", "result.a[1] is NaN", null)]
    [InlineData("() => -1 / 0", "conversion", "result is -Infinity", null)]
    public async Task A_failure_is_one_object_and_exit_code_1(string source, string kind, string mention, int? line)
    {
        var (code, output, errors) = await Shell.RunAsync(source, "run", "-", "--json", "--max-steps", "100");
        var error = JsonElement.Parse(output).GetProperty("error");
        Assert.Equal((1, kind, ""), (code, error.GetProperty("kind").GetString(), errors));
        Assert.Contains(mention, error.GetProperty("message").GetString());
        Assert.Equal(line, error.TryGetProperty("line", out var given) ? given.GetInt32() : null);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false, "--no-compile")]
    public void Hot_code_is_compiled_unless_a_flag_says_no(bool compiles, params string[] flags)
    {
        var command = new System.CommandLine.Command("run");
        var callFlags = new Jailed.Cli.CallFlags(command);
        Assert.Equal(compiles, callFlags.Read(command.Parse(flags)).CompileHotCode);
    }

    [Fact]
    public async Task A_person_gets_a_code_frame_and_no_control_characters()
    {
        var (code, output, errors) = await Shell.RunAsync("() => {\n  console.log('\\x1b[2J\\r\\u202e');\n  throw new RangeError('\\x1b[31m') }", "run", "-");
        Assert.Equal((1, ""), (code, output));
        Assert.Contains(@"[log] \u001b[2J\u000d\u202e", errors);
        Assert.Matches(@"<stdin>:3:\d+: RangeError.*\n 3 \|   throw", errors);
        Assert.DoesNotContain('\x1b', errors);
    }

    [Fact]
    public async Task The_profile_shows_the_phases() =>
        Assert.Matches(@"^compile +[\d.]+ ms\ncall .*\n  setup .*\n  run .*\n  wait .*\n  result .*\ncpu .*\nallocated .*\nsteps ", (await Shell.RunAsync("() => 1", "run", "-", "--profile")).Errors);

    [UnixFact]
    public async Task Each_permission_has_a_flag()
    {
        using var temp = new TempFolder();
        using var server = new LoopbackServer(_ => CannedResponse.Text("net"));
        const string Source = """
            async (path, url) => {
              require('fs').writeFileSync(path, await (await fetch(url)).text());
              return require('child_process').execFileSync('echo', [require('fs').readFileSync(path, 'utf8')]).toString().trim();
            }
            """;
        string[] run = ["run", "-", "--sync-timeout", "20000", "--args", JsonSerializer.Serialize(new[] { temp["f"], $"http://localhost:{server.Port}" })];
        string[][] grants = [["--allow-read", temp.Root], ["--allow-write", temp.Root], ["--allow-net", $"localhost:{server.Port}"], ["--allow-private-addresses"], ["--allow-run", "echo"]];
        Assert.Equal((0, "\"net\"\n", ""), await Shell.RunAsync(Source, [.. run, .. grants.SelectMany(grant => grant)]));
        foreach (var left in grants) Assert.Contains(left[0], (await Shell.RunAsync(Source, [.. run, .. grants.Where(grant => grant != left).SelectMany(grant => grant)])).Errors);
    }

    [Theory]
    [InlineData("Europe/Lisbon", "pt-PT", "Europe/Lisbon pt-PT")]
    [InlineData("america/bogota", "es_419", "America/Bogota es-419")]
    [InlineData("Korea Standard Time", "KO", "Asia/Seoul ko")]
    [InlineData("taipei standard time", "zh_TW", "Asia/Taipei zh-TW")]
    public async Task A_zone_and_a_culture_are_taken_as_people_write_them(string zone, string culture, string expected)
    {
        const string Source = "() => { const { timeZone, locale } = Intl.DateTimeFormat().resolvedOptions(); return `${timeZone} ${locale}` }";
        Assert.Equal((0, $"\"{expected}\"\n", ""), await Shell.RunAsync(Source, "run", "-", "--time-zone", zone, "--culture", culture));
    }

    [Theory]
    [InlineData("", "--help")]
    [InlineData("run", "jailed run --help")]
    [InlineData("run - --nope", "--nope")]
    [InlineData("run --nope -", "--nope")]
    [InlineData("run no-such-file.js", "no file 'no-such-file.js'")]
    [InlineData("run .", "is a folder")]
    [InlineData("run - --args {}", "an array")]
    [InlineData("run - --args [1,]", "not valid JSON on line 1")]
    [InlineData("run - --args @-", "only once")]
    [InlineData("run - --globals []", "an object")]
    [InlineData("run - --globals {\"a\":1,\"a\":2}", "Duplicate")]
    [InlineData("run - --globals {\"a-b\":1}", "a-b")]
    [InlineData("run - --timeout 5s", "--timeout takes a whole number")]
    [InlineData("run - --time-zone Mars/Olympus", "--time-zone takes a name that this machine knows")]
    [InlineData("run - --time-zone localtime", "got 'localtime'")]
    [InlineData("run - --culture xx-Nowhere", "--culture takes a name that this machine knows")]
    [InlineData("run - --culture de-u-co-phonebk", "no -u- keywords")]
    [InlineData("run - --memory 0", "--memory takes a whole number")]
    [InlineData("run - --allow-read no-such-folder", "no-such-folder")]
    [InlineData("run - --bundle b --allow-dependency a", "does not go with")]
    [InlineData("bundle -", "needs --output")]
    public async Task Wrong_usage_is_exit_code_2(string words, string mention)
    {
        var (code, _, errors) = await Shell.RunAsync("() => 1", words.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Contains(mention, errors);
        Assert.Equal(2, code);
    }
}
