using Jailed.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace Jailed.Tests.Platform;

public sealed class ConsoleTests
{
    [Theory]
    [InlineData("console.group('a'); console.log('b\\nc'); console.groupEnd(); console.groupEnd(); console.log('d')", "a|  b\n  c|d")]
    [InlineData("console.count(); console.count('%s'); console.count(); console.countReset(); console.count()", "default: 1|%s: 1|default: 2|default: 1")]
    [InlineData("console.assert(true, 'no'); console.assert(0); console.assert(0, 'n is %d', 1)", "Assertion failed|Assertion failed: n is 1")]
    [InlineData("console.dir('a'); console.clear(); console.table(1)", "'a'|1")]
    [InlineData("console.time('t'); console.timeLog('t', 1); console.timeEnd('t'); console.timeEnd('t')", "t: 0ms 1|t: 0ms|No such label 't' for console.timeEnd()")]
    [InlineData("console.log(Buffer.from('ab'), [Buffer.alloc(0)], new URLSearchParams('a=1'))", "<Buffer 61 62> [ <Buffer > ] URLSearchParams [ [ 'a', '1' ] ]")]
    [InlineData("console.log(new AbortController())", "AbortController { signal: AbortSignal { aborted: false, reason: undefined, onabort: null } }")]
    [InlineData(
        "console.table([{ a: 1 }, { b: 'x' }, 2])",
        "┌─────────┬───┬─────┬────────┐\n│ (index) │ a │ b   │ Values │\n├─────────┼───┼─────┼────────┤\n│ 0       │ 1 │     │        │\n"
        + "│ 1       │   │ 'x' │        │\n│ 2       │   │     │ 2      │\n└─────────┴───┴─────┴────────┘")]
    public async Task Lines_are_written(string statements, string expected)
    {
        var result = await Js.Run($"() => {{ {statements} }}", Js.Patient with { TimeProvider = new FakeTimeProvider() });
        Assert.Null(result.Error);
        Assert.Equal(expected, string.Join('|', result.Logs.Select(line => line.Text)));
    }

    [Fact]
    public async Task A_trace_names_the_authors_line()
    {
        var line = Assert.Single((await Js.Run("() => {\n  console.trace('here');\n}")).Logs);
        Assert.Matches(@"^Trace: here\s+at .*function\.js:2:", line.Text);
    }

    [Fact]
    public async Task Intervals_and_performance_follow_the_hosts_clock()
    {
        var clock = new FakeTimeProvider();
        var call = Js.Value(
            "() => new Promise(done => { const start = performance.now(); setInterval(() => done(performance.now() - start), 5000) })",
            Js.Patient with { TimeProvider = clock });
        clock.Advance(TimeSpan.FromSeconds(5));
        Assert.Equal(5000.0, await call);
    }
}
