using System.Text.RegularExpressions;
using Jailed.Tests.Support;

namespace Jailed.Tests.Rewriter;

/// <summary>Fixtures hold programs between lines of three dashes. A comment on a line gives its diagnostic: code, text, and suggestion.</summary>
public sealed partial class RefusalTests
{
    public static TheoryData<string> Programs =>
        [.. Directory.GetFiles(Repository.PathOf("fixtures", "refusals")).SelectMany(file => File.ReadAllText(file).Split("\n---\n"))];

    [Theory]
    [MemberData(nameof(Programs))]
    public void Reports_exactly_the_marked_problems(string source)
    {
        var expected = source.Split('\n').Select((line, i) => (Line: i + 1, Mark: Mark().Match(line).Groups)).Where(line => line.Mark[0].Success).ToList();
        var found = JailedFunction.Check(source, ["userService"]);

        Assert.Equal(expected.Select(line => (line.Line, line.Mark[1].Value)), found.Select(diagnostic => (diagnostic.Span.Line, diagnostic.Code)));
        foreach (var ((_, mark), diagnostic) in expected.Zip(found))
        {
            if (mark[2].Success) Assert.Equal(mark[2].Value, source.Substring(diagnostic.Span.Start, diagnostic.Span.Length));
            if (mark[3].Success) Assert.Equal(mark[3].Value, diagnostic.Suggestion);
        }
    }

    [Theory]
    [InlineData(JailSyntax.Loops, "() => { for (;;); }")]
    [InlineData(JailSyntax.Async, "async () => 1")]
    [InlineData(JailSyntax.Async, "await 0; export default () => 1")]
    [InlineData(JailSyntax.Async, "for await (const a of []); export default () => 1")]
    [InlineData(JailSyntax.Loops, "for (;;) break; export default () => 1")]
    [InlineData(JailSyntax.Functions, "() => ({ method() {} })")]
    [InlineData(JailSyntax.Classes, "() => class {}")]
    [InlineData(JailSyntax.Generators, "() => function* () {}")]
    [InlineData(JailSyntax.RegularExpressions, "() => /a/")]
    [InlineData(JailSyntax.TryCatch, "() => { try {} finally {} }")]
    [InlineData(JailSyntax.Var, "() => { var a }")]
    [InlineData(JailSyntax.Labels, "() => { a: ; }")]
    public void A_switch_refuses_its_syntax(JailSyntax feature, string source)
    {
        Assert.Empty(JailedFunction.Check(source));
        Assert.Equal("JF1004", Assert.Single(JailedFunction.Check(source, options: new() { Syntax = JailSyntax.All & ~feature })).Code);
    }

    [Theory]
    [InlineData("() => new RegExp('a')")]
    [InlineData("() => 'a'.match('a')")]
    public async Task Without_regular_expressions_none_is_made_from_a_string(string source) =>
        Assert.Contains("switched off", (await Js.Error<JailScriptException>(source, Js.Patient with { Syntax = JailSyntax.Minimal })).Message);

    [Fact]
    public async Task The_minimal_presets_run_an_ordinary_rule() => Assert.Equal(3.0, await Js.Value(
        "async () => { let n = 0; for (const v of Object.values({ a: 1, ...{ b: await 2 } })) n += v; return n }",
        Js.Patient with { Syntax = JailSyntax.Minimal, BuiltIns = JailBuiltIns.Minimal }));

    [Theory]
    [InlineData("a b")]
    [InlineData("a){")]
    [InlineData("class")]
    [InlineData("eval")]
    [InlineData("undefined")]
    [InlineData("\\u0061")]
    [InlineData("")]
    [InlineData(null)]
    public void A_declared_name_must_be_an_identifier(string? name) =>
        Assert.Equal("globalNames", Assert.Throws<ArgumentException>(() => JailedFunction.Compile("() => 1", [name])).ParamName);

    [Fact]
    public void Sizes_past_a_limit_name_the_option()
    {
        Assert.Contains("MaxSourceLength", Assert.Single(JailedFunction.Check("() => 12345", options: new() { MaxSourceLength = 10 })).Message);
        Assert.Contains("MaxNestingDepth", Assert.Single(JailedFunction.Check("() => [[[[1]]]]", options: new() { MaxNestingDepth = 3 })).Message);
        Assert.Equal("JF3003", Assert.Single(JailedFunction.Check($"() => {new string('9', 100_000)}n")).Code);
    }

    [Theory]
    [InlineData("() => { @ }", "let a#;", 60_000, false)]
    [InlineData("() => { @ }", "let a#;", 8_000, true)]
    [InlineData("() => { @ }", "{ let a# }", 60_000, true)]
    [InlineData("() => { @ }", "var a#;", 60_000, true)]
    [InlineData("() => { @ }", "var a#, b#, c#, d#, e#, f#; let z#;", 9_000, false)]
    [InlineData("@ export default () => 1", "let a#;", 60_000, false)]
    [InlineData("@ export default () => 1", "export const a# = 1;", 8_000, true)]
    [InlineData("import { @ } from 'fs'; () => 1", "a as b#,", 60_000, false)]
    [InlineData("import { @ } from 'fs'; export default () => 1", "a as b#,", 60_000, false)]
    [InlineData("(@) => 1", "a#,", 60_000, false)]
    [InlineData("o => { const { @ } = o }", "k: a#,", 60_000, false)]
    [InlineData("() => ({ @ })", "a#: 1,", 60_000, true)]
    [InlineData("() => () => () => () => () => () => () => () => () => () => () => () => () => () => () => [@]", "0,", 300_000, false)]
    public void Source_that_would_compile_in_quadratic_time_is_refused(string frame, string item, int count, bool isAccepted)
    {
        var source = frame.Replace("@", string.Concat(Enumerable.Range(0, count).Select(i => item.Replace("#", $"{i}"))));
        Assert.Equal(isAccepted ? [] : ["JF3004"], JailedFunction.Check(source).Select(diagnostic => diagnostic.Code));
    }

    [Fact]
    public async Task A_large_object_literal_keeps_its_keys_in_order() => Assert.Equal(
        "60001 0 k0 7",
        await Js.Value($"() => {{ const o = {{ {string.Concat(Enumerable.Range(0, 60_000).Select(i => $"k{i}: 1, "))} 0: 0, k5: 7 }}, keys = Object.keys(o); return `${{keys.length}} ${{keys[0]}} ${{keys[1]}} ${{o.k5}}` }}"));

    [Fact]
    public void A_diagnostic_draws_a_code_frame()
    {
        const string Source = "() => {\r\n  return Maht.PI\r\n}";
        Assert.Equal(
            "rule.js:2:10: error JF2001: 'Maht' is not defined. Did you mean 'Math'?\n 2 |   return Maht.PI\n   |          ^^^^",
            Assert.Throws<JailCompileException>(() => JailedFunction.Compile(Source)).Render(Source, "rule.js"));
    }

    [GeneratedRegex(@"// (JF\d+)(?: (\S+))?(?: -> (\S+))?$")]
    private static partial Regex Mark();
}
