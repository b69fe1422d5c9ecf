using Jailed.Tests.HostValues;
using static Jailed.JailSourceForm;

namespace Jailed.Tests.Sources;

public class SourceFormTests : HostValueTests
{
    [Theory]
    [InlineData(Body, "if (host > 1) return 'big'\nreturn 'small'", "'big'")]
    [InlineData(Body, "", "null")]
    [InlineData(Body, "host * 2", "null")]
    [InlineData(Body, "return await new Promise(done => setTimeout(done, 1, host)) // the end", "2")]
    [InlineData(Body, "for await (const a of [1]) return a + host", "3")]
    [InlineData(Body, "return typeof fs.readFileSync; import fs from 'fs'", "'function'")]
    [InlineData(Body, "return f(); function f() { return 1 } function f() { return 2 }", "2")]
    [InlineData(Body, "const host = 5; return host", "5")]
    [InlineData(Body, "var host = { host: 5 }.host; var host = host + 1; return host", "6")]
    [InlineData(Body, "#!/bin/jailed\n'use strict'; return host", "2")]
    [InlineData(Expression, "{ a: 1 }", "{'a':1}")]
    [InlineData(Expression, "{}", "{}")]
    [InlineData(Expression, "{ host, twice: host * 2 }.twice", "4")]
    [InlineData(Expression, "'use strict'", "'use strict'")]
    [InlineData(Expression, "1, host", "2")]
    [InlineData(Expression, "// first\n`${host}!`; // last", "'2!'")]
    [InlineData(Expression, "await Promise.resolve(host) * 2", "4")]
    [InlineData(Expression, "function () { return host }()", "2")]
    [InlineData(Expression, "host <!-- ) + (1", "2")]
    public Task A_form_gives_its_value(JailSourceForm form, string source, string expected) =>
        Gives(expected, Call(source, 2, Options with { Form = form }));

    [Theory]
    [InlineData(Body, "return 1 }); (async () => { return 2", "JF1001", 10)]
    [InlineData(Body, "}, function () {", "JF1001", 1)]
    [InlineData(Body, "return 1 /*", "JF1001", 10)]
    [InlineData(Body, "return `", "JF1001", 9)]
    [InlineData(Body, "return new.target", "JF1001", 12)]
    [InlineData(Body, "return arguments", "JF2001", 8)]
    [InlineData(Body, "host = 1", "JF2003", 1)]
    [InlineData(Body, "var host = host || 1; return host", "JF2003", 5)]
    [InlineData(Body, "var await; await 0", "JF1001", 5)]
    [InlineData(Body, "await 0; function await() {}", "JF1001", 19)]
    [InlineData(Body, "export default () => 1", "JF1005", 1)]
    [InlineData(Body, "n => n", "JF1005", 1)]
    [InlineData(Body, "function (n) { return n }", "JF1005", 1)]
    [InlineData(Body, "function main() { return 1 }", "JF1005", 1)]
    [InlineData(Body, "```js\nreturn 1\n```", "JF1001", 1)]
    [InlineData(Expression, "1) + (2", "JF1001", 2)]
    [InlineData(Expression, "1); }); (() => { return (2", "JF1001", 2)]
    [InlineData(Expression, "host +", "JF1001", 7)]
    [InlineData(Expression, "1; 2", "JF1005", 4)]
    [InlineData(Expression, "return 1", "JF1005", 1)]
    [InlineData(Expression, "import fs from 'fs'; 1", "JF1005", 8)]
    [InlineData(Expression, "", "JF1005", 1)]
    [InlineData(Expression, "={{ host }}", "JF1005", 2)]
    [InlineData(Expression, "hots + 1", "JF2001", 1)]
    [InlineData(Expression, "```\n1\n```", "JF1001", 1)]
    public void A_text_that_is_not_of_its_form_is_refused(JailSourceForm form, string source, string code, int column)
    {
        var problem = Assert.Single(JailedFunction.Check(source, ["host"], Options with { Form = form }));
        Assert.Equal((code, 1, column), (problem.Code, problem.Span.Line, problem.Span.Column));
    }

    [Theory]
    [InlineData(Body, "const o = null; o.a", 1, 19)]
    [InlineData(Body, "await 0\nreturn `${host}`.a.b", 2, 20)]
    [InlineData(Expression, "host.a.b", 1, 8)]
    public async Task An_error_has_the_authors_position(JailSourceForm form, string source, int line, int column)
    {
        var error = await ThrowsTypeError(Call(source, 2, Options with { Form = form }));
        Assert.Equal((line, column, $"    at function.js:{line}:{column}"), (error.Line, error.Column, error.ScriptStack));
    }

    [Theory]
    [InlineData(Body, "let s = 'x'; for (;;) s = s + s")]
    [InlineData(Expression, "[...'x'.repeat(4e6)]")]
    public Task The_limits_hold(JailSourceForm form, string source) =>
        Stops(JailErrorKind.Memory, RunWith(Options with { Form = form, MemoryLimit = 16 << 20 }, source));

    [Theory]
    [InlineData(Body)]
    [InlineData(Expression)]
    public async Task Arguments_are_refused(JailSourceForm form)
    {
        var function = JailedFunction.Compile("1", null, Options with { Form = form });

        Assert.Equal("args", (await Assert.ThrowsAsync<ArgumentException>(() => function.InvokeAsync([1]))).ParamName);
        Assert.Equal("args", (await Assert.ThrowsAsync<ArgumentException>(() => function.RunAsync([null]))).ParamName);
        Assert.True((await function.RunAsync([])).Ok);
    }

    [Fact]
    public void An_unknown_form_is_refused() =>
        Assert.Contains("Form", Assert.Throws<ArgumentException>(() => JailedFunction.Check("1", null, Options with { Form = (JailSourceForm)3 })).Message);
}
