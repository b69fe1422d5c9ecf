using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Modules;

public sealed class ModuleTests
{
    [Theory]
    [InlineData("exports.twice = n => 2 * n", "() => require('m').twice(4)", "8")]
    [InlineData("module.exports = {}", "() => require('m') === require(`m`)", "true")]
    [InlineData("module.exports = Object.assign(() => 1, { b: 2 })", "import a, { b } from 'm'; import * as all from 'm'; () => [a(), b, Object.keys(all)]", "[1,2,['b','default']]")]
    [InlineData("exports.__esModule = true; exports.default = 5", "import five from 'm'\n() => five", "5")]
    [InlineData("module.exports = null", "import nothing from 'm'\n() => nothing", "null")]
    [InlineData("module.exports = [typeof window, typeof process, typeof Buffer, typeof WeakRef, self.window]", "() => require('m')", "['undefined','object','function','undefined',null]")]
    [InlineData("globalThis.x = 1; module.exports = [self.x, global === self, self.Array === Array, 'Map' in self]", "() => require('m')", "[1,true,true,true]")]
    [InlineData("module.exports = new Proxy({}, { get: (_, key) => key })", "() => require('m').abc", "'abc'")]
    [InlineData("try { Function('return 1') } catch (e) { module.exports = [e.name, isNaN instanceof Function] }", "() => require('m')", "['EvalError',true]")]
    [InlineData("try { require('n' + 'et') } catch (e) { module.exports = e.code }", "() => require('m')", "'MODULE_NOT_FOUND'")]
    [InlineData("exports.early = 1; exports.seen = Object.keys(require('m'))", "() => require('m').seen", "['early']")]
    [InlineData("throw new Error('never loaded')", "() => 1 || require('m')", "1")]
    public async Task A_host_module_loads_as_CommonJS(string module, string source, string expected) => Assert.Equal(expected, await JsonOf(source, With(module)));

    [Fact]
    public async Task A_module_keeps_nothing_between_calls_and_never_sees_the_globals()
    {
        var function = JailedFunction.Compile("() => [require('m'), secret]", ["secret"], With("self.n = (self.n ?? 0) + 1; module.exports = `${self.n} ${typeof secret} ${self.secret}`"));
        for (var call = 0; call < 2; call++) Assert.Equal(["1 undefined undefined", "s"], await function.InvokeAsync<string[]>(null, new { secret = "s" }));
    }

    [Theory]
    [InlineData("exports.f = () => { for (;;); }", "SyncTimeout")]
    [InlineData("const all = []; for (;;) all.push(new Uint8Array(1e6))", "MemoryLimit")]
    public async Task Limits_hold_inside_a_module(string module, string limit) =>
        Assert.Equal(limit, (await Fails<JailLimitException>("() => require('m').f()", With(module) with { SyncTimeout = TimeSpan.FromMilliseconds(100), MemoryLimit = 8 << 20 })).Limit);

    [Theory]
    [InlineData("for (let i = 0; i < 40; i++) require('m').list.push(new Uint8Array(1e6))")]
    [InlineData("for (let i = 0; i < 40; i++) require('fs')[i] = new Uint8Array(1e6)")]
    [InlineData("for (let i = 0; i < 40; i++) require('child_process')[i] = new Uint8Array(1e6)")]
    public async Task What_only_a_module_holds_counts_as_memory(string body) =>
        Assert.Equal("MemoryLimit", (await Fails<JailLimitException>($"() => {{ {body} }}", With("exports.list = []") with { MemoryLimit = 16 << 20 })).Limit);

    [Fact]
    public async Task A_stack_trace_names_the_module()
    {
        var error = await Fails<JailScriptException>("() =>\n  require('m').f()", With("\n\nexports.f = () => null.x"));
        Assert.Contains("m:3:", error.ScriptStack);
        Assert.Equal(2, error.Line);
    }

    [Theory]
    [InlineData("lodash", "not allowed")]
    [InlineData("./m", "not allowed")]
    [InlineData("node:net", "built into Node")]
    [InlineData("stream/promises", "built into Node")]
    [InlineData("m", "its line 2")]
    public void A_module_that_cannot_load_is_refused_at_compile(string name, string mention)
    {
        var source = $"() =>\n require('{name}')";
        var options = With("let a;\nlet = ;");
        var error = Assert.Throws<JailDependencyException>(() => JailedFunction.Compile(source, null, options));
        Assert.Contains(mention, error.Message);
        Assert.Equal((2, 10), (error.Line, error.Column));
        Assert.Equal("JF4002", Assert.Single(JailedFunction.Check(source, null, options)).Code);
    }

    [Theory]
    [InlineData("worker_threads")]
    [InlineData("node:inspector")]
    [InlineData("wasi")]
    [InlineData("./build/addon.node")]
    [InlineData("native/addon.node")]
    public async Task What_would_leave_the_sandbox_is_never_allowed(string name) =>
        Assert.Contains(name, (await Fails<JailPermissionException>($"() => {{ try {{ require('{name}') }} catch {{}} }}", Patient)).Message);

    [Theory]
    [InlineData("o.toString = fetch.bind(null, o); await fetch(o)", "TypeError")]
    [InlineData("Object.defineProperty(o, 'encoding', { get: require('fs').readFileSync.bind(null, '', o) }).encoding", "RangeError")]
    public async Task Recursion_through_native_functions_is_an_error(string body, string name) =>
        Assert.Equal(name, (await Fails<JailScriptException>($"async () => {{ const o = {{}}; {body} }}", Patient)).Name);

    private static JailOptions With(string module) => Patient with { Modules = new Dictionary<string, string> { ["m"] = module } };
}
