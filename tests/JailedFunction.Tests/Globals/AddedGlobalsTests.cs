using Jailed.Tests.Support;

namespace Jailed.Tests.Globals;

public sealed class AddedGlobalsTests
{
    [Theory]
    [InlineData("'a', 1, null, undefined, -0, 2n, Symbol('s')", "a 1 null undefined -0 2n Symbol(s)")]
    [InlineData("{ a: [1, 'x'], 'b c': {} }", "{ a: [ 1, 'x' ], 'b c': {} }")]
    [InlineData("new Map([[1, [2]]]), new Set(['a'])", "Map(1) { 1 => [ 2 ] } Set(1) { 'a' }")]
    [InlineData("new TypeError('no'), [new Error('in')]", "TypeError: no [ [Error: in] ]")]
    [InlineData("new Date(0), /a/g, function f() {}, () => {}", "1970-01-01T00:00:00.000Z /a/g [Function: f] [Function (anonymous)]")]
    [InlineData("new (class Point { x = 1 })(), new Uint8Array(2), Promise.resolve(1)", "Point { x: 1 } Uint8Array(2) [ 0, 0 ] Promise { 1 }")]
    [InlineData("(o => (o.self = o))({}), { get a() { for (;;); } }", "{ self: [Circular] } { a: [Getter] }")]
    [InlineData("[[[[[[1]]]]]], [1, , 2]", "[ [ [ [ [ [Array] ] ] ] ] ] [ 1, <empty>, 2 ]")]
    [InlineData("new WeakMap(), new Map(), Object.assign([], { a: 1 })", "WeakMap {} Map(0) {} []")]
    [InlineData("'%s has %d%% %o %z', 'it', '5', [1], 'more'", "it has 5% [ 1 ] %z more")]
    public async Task Console_formats_values(string values, string expected) =>
        Assert.Equal(new(JailLogLevel.Log, expected), Assert.Single((await Js.Run($"() => console.log({values})")).Logs));

    [Fact]
    public async Task Console_keeps_levels_and_order() => Assert.Equal(
        [JailLogLevel.Error, JailLogLevel.Debug, JailLogLevel.Info, JailLogLevel.Warn],
        (await Js.Run("() => { console.error(); console.debug(); console.info(); console.warn(); throw 1 }")).Logs.Select(log => log.Level));

    [Theory]
    [InlineData("console.log('x'.repeat(1000))")]
    [InlineData("console.log()")]
    [InlineData("console.log(new Array(1e9))")]
    public async Task A_long_log_is_cut_and_says_so(string statement)
    {
        var result = await Js.Run($"() => {{ for (let i = 0; i < 500; i++) {statement}; return 1 }}", Js.Patient with { MaxLogLength = 100 });
        Assert.Equal(1.0, result.Value);
        Assert.Contains("MaxLogLength", result.Logs[^1].Text);
        Assert.InRange(result.Logs.SkipLast(1).Sum(log => log.Text.Length + 1), 1, 102);
    }

    [Theory]
    [InlineData("[btoa('hi\\xff'), atob(' aG k= '), atob('aGk'), atob('YR=='), atob('')]", "aGn/,hi,hi,a,")]
    [InlineData("['a', 'a=b=', '!!!!', 'YQ='].map(s => { try { return atob(s) } catch (e) { return e.name } }).every(n => n === 'InvalidCharacterError')", "true")]
    [InlineData("(() => { try { btoa('€') } catch (e) { return e.name } })()", "InvalidCharacterError")]
    [InlineData("new TextEncoder().encode('é\\ud800')", "195,169,239,191,189")]
    [InlineData("Object.values(new TextEncoder().encodeInto('aé€', new Uint8Array(4)))", "2,3")]
    [InlineData("new TextDecoder().decode(new Uint8Array([0, 239, 187, 191, 97, 255]).subarray(1))", "a\uFFFD")]
    [InlineData("(d => d.decode(new Uint8Array([195]), { stream: true }) + d.decode(new Uint8Array([169])))(new TextDecoder())", "é")]
    [InlineData("new TextDecoder('latin1').decode(new Uint8Array([128]).buffer) + new TextDecoder('utf-16le').decode(new DataView(new Uint8Array([97, 0]).buffer))", "€a")]
    [InlineData("(() => { try { new TextDecoder('utf-8', { fatal: true }).decode(new Uint8Array([255])) } catch (e) { return e.name } })()", "TypeError")]
    [InlineData("(o => (c => [c !== o, c.self === c])(structuredClone(o.self = o)))({})", "true,true")]
    [InlineData("(c => [c[0].get(1).a, c[1].has(2), +c[2], c[3].flags, c[4][1], c[5].name, 7 in c])(structuredClone([new Map([[1, { a: 1 }]]), new Set([2]), new Date(5), /a/g, new Int16Array([0, 9]), new TypeError('x'), , ,]))", "1,true,5,g,9,TypeError,false")]
    [InlineData("(() => { try { structuredClone({ f() {} }) } catch (e) { return e.name } })()", "DataCloneError")]
    public async Task Additions_behave_as_on_the_web(string expression, string expected) =>
        Assert.Equal(expected, await Js.Value($"() => String({expression})"));
}
