using System.Text;
using Jailed.Tests.Permissions;

namespace Jailed.Tests.Cli;

public sealed class FileCommandTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("utf-32", "\n")]
    [InlineData("utf-32BE", "\n")]
    public async Task Encodings_and_line_endings_make_no_difference(string encoding, string newLine)
    {
        foreach (var mark in new[] { "", "\uFEFF" })
        {
            byte[] Saved(string text) => Encoding.GetEncoding(encoding).GetBytes(mark + text.Replace("\n", newLine));
            var source = _temp.Write("f.js", Saved("// é\nx => `${x}\n😀`\n"));
            Assert.Equal((0, "\"ü\\n😀\"\n", ""), await Shell.RunAsync("", "run", source, "--args", "@" + _temp.Write("a.json", Saved("[\n\"ü\"]\n"))));
        }
    }

    [Theory]
    [InlineData(new byte[] { (byte)'a', (byte)'\n', 0xE9, (byte)'b' }, "the byte 0xE9 on line 2 is not UTF-8")]
    [InlineData(new byte[] { 0xFF, 0xFE, (byte)'a', 0, (byte)'b' }, "it starts as UTF-16")]
    public async Task An_undecodable_file_says_so(byte[] bytes, string mention)
    {
        var (code, _, errors) = await Shell.RunAsync("", "check", _temp.Write("f.js", bytes));
        Assert.Contains($"f.js cannot be decoded: {mention}", errors);
        Assert.Equal(2, code);
    }

    [Fact]
    public async Task The_form_is_a_flag_of_every_command()
    {
        Assert.Equal((0, "4\n", ""), await Shell.RunAsync("n * 2", "run", "-", "--form", "expression", "--globals", """{"n": 2}"""));
        Assert.Equal(0, (await Shell.RunAsync("return 1", "check", "-", "--form", "Body")).Code);
        Assert.Contains("return 1", (await Shell.RunAsync("return 1", "rewrite", "-", "--form", "body")).Output);
        Assert.Equal(0, (await Shell.RunAsync("return 1", "bundle", "-", "--form", "body", "-o", _temp["b.json"])).Code);
    }

    [Theory]
    [InlineData("script", "[]", "--form takes function, body or expression")]
    [InlineData("body", "[1]", "takes no --args")]
    public async Task A_wrong_use_of_the_form_says_so(string form, string arguments, string mention)
    {
        var (code, _, errors) = await Shell.RunAsync("1", "run", "-", "--form", form, "--args", arguments);
        Assert.Contains(mention, errors);
        Assert.Equal(2, code);
    }

    [Fact]
    public async Task Check_reports_every_problem_of_every_file()
    {
        var (code, output, _) = await Shell.RunAsync("() => rate", "check", _temp.Write("bad.js", "() => a +\n b"), "-", "--globals", "{\"rate\": null}");
        Assert.Matches(@"(?s)bad.js:1:7: error JF2001.*bad.js:2:2: error JF2001.*\n2 problems in 2 files.\n$", output);
        Assert.Equal(1, code);
    }

    [Theory]
    [InlineData("() => 1", 0, "{'ok':true,'files':[{'file':'<stdin>','diagnostics':[]}]}")]
    [InlineData("total =>\n totl", 1, "{'ok':false,'files':[{'file':'<stdin>','diagnostics':[{'code':'JF2001','message':''totl' is not defined. Did you mean 'total'?','line':2,'column':2,'length':4,'suggestion':'total'}]}]}")]
    public async Task Check_gives_editors_JSON(string source, int code, string json)
    {
        var result = await Shell.RunAsync(source, "check", "-", "--json");
        Assert.Equal((code, json + "\n"), (result.Code, result.Output.Replace('"', '\'')));
    }

    [Fact]
    public async Task Check_places_a_package_that_is_not_allowed() =>
        Assert.StartsWith("<stdin>:1:15: error JF4002", (await Shell.RunAsync("() => require('b')", "check", "-", "--allow-dependency", "a", "--cache", _temp.Root)).Output);

    [Fact]
    public async Task Rewrite_prints_what_the_engine_gets()
    {
        const string Source = "n => { while (n--); }";
        Assert.Equal((0, JailedFunction.Compile(Source).RewrittenSource + "\n", ""), await Shell.RunAsync(Source, "rewrite", "-"));
        Assert.Equal(1, (await Shell.RunAsync("1", "rewrite", "-")).Code);
    }
}
