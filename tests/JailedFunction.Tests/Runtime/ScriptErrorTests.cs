using Jailed.Tests.Support;

namespace Jailed.Tests.Runtime;

public sealed class ScriptErrorTests
{
    [Theory]
    [InlineData("() => { for (const a of [1]) for (;;) throw new RangeError('no') }", "new RangeError")]
    [InlineData("async () => { await 0; const s = `${1}` + [...[1]]; throw new Error(s) }", "new Error")]
    [InlineData("() => { const f = x => `${x}${x}` + x.a.b; return [1].map(f) }", "b;")]
    [InlineData("() => { for (;;) throw 'text' }", "throw")]
    public async Task An_error_points_at_the_authors_text_whether_or_not_steps_are_counted(string source, string culprit)
    {
        var function = JailedFunction.Compile(source, options: Js.Patient);
        var (counted, plain) = ((await function.RunAsync()).Error, await Assert.ThrowsAsync<JailScriptException>(() => function.InvokeAsync()));

        var start = source.IndexOf(culprit, StringComparison.Ordinal) + 1;
        Assert.Equal((1, counted.Column), (plain.Line, plain.Column));
        Assert.InRange(plain.Column.Value, start, start + culprit.Length + 1);
    }

    [Fact]
    public async Task The_stack_lists_the_authors_frames()
    {
        var error = await Js.Error<JailScriptException>(
            "function main() {\n  function fail(x) { return `${x}${1}` }\n  return [Symbol()].map(s => fail(s))\n}", Js.Patient with { FileName = "rule.js" });

        Assert.Equal("TypeError", error.Name);
        Assert.Matches(@"^    at fail \(rule.js:2:\d+\)\n    at map \(rule.js:3:30\)\n    at main \(rule.js:3:10\)$", error.ScriptStack);
    }

    [Fact]
    public async Task A_script_reads_the_same_stack() =>
        Assert.Equal("Error: x\n    at function.js:1:7", await Js.Value("() => new Error('x').stack"));

    [Theory]
    [InlineData("throw 'text'", "Error", "text")]
    [InlineData("throw { code: 7 }", "Error", "{ code: 7 }")]
    [InlineData("throw null", "Error", "null")]
    [InlineData("throw { name: 'Own', message: 'mine' }", "Own", "mine")]
    [InlineData("class Late extends Error { name = 'Late' } throw new Late('why')", "Late", "why")]
    [InlineData("return Promise.reject(new URIError('no'))", "URIError", "no")]
    [InlineData("return { then(_, no) { no(new Error('thenable')) } }", "Error", "thenable")]
    [InlineData("return { get a() { throw new Error('getter') } }", "Error", "getter")]
    [InlineData("queueMicrotask(() => { throw new Error('job') })", "Error", "job")]
    [InlineData("return new Promise(() => setTimeout(() => { throw new Error('timer') }))", "Error", "timer")]
    public async Task Anything_thrown_has_a_name_and_a_message(string body, string name, string message)
    {
        var error = await Js.Error<JailScriptException>($"() => {{ {body} }}");
        Assert.Equal((JailErrorKind.Script, name, message), (error.Kind, error.Name, error.Message));
    }

    [Fact]
    public async Task A_huge_message_is_cut() => Assert.InRange((await Js.Error<JailScriptException>("() => { throw new Error('x'.repeat(1e6)) }")).Message.Length, 8000, 8200);

    [Theory]
    [InlineData("o => o.a.b")]
    [InlineData("o => (o.a + o.b)()")]
    [InlineData("o => `${o.a}`.nothing()")]
    [InlineData("o => new (o.a * o.b)()")]
    [InlineData("o => [...o]")]
    [InlineData("o => { for (;;) (o.a + o.b).c.d() }")]
    [InlineData("o => { const { a: { ...rest } } = o }")]
    public async Task No_message_or_stack_shows_injected_code(string source)
    {
        var error = Assert.IsType<JailScriptException>((await JailedFunction.Compile(source, options: Js.Patient).RunAsync([new { }])).Error);
        Assert.DoesNotMatch(@"\$[a-z]|checkpoint|absent|\d{6}", error.Message + error.ScriptStack);
    }
}
