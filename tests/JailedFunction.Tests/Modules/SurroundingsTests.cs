using Jailed.Tests.Workers;
using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Modules;

/// <summary>What only modules see, and what they are told when they use what is not there.</summary>
[Collection(SharedWorkers.Name)]
public sealed class SurroundingsTests(SharedWorkers workers)
{
    [Theory]
    [InlineData("[process.env, process.argv, process.cwd(), process.versions, process === require('node:process')]", "[{},[],'/',{},true]")]
    [InlineData("new Promise(done => { setTimeout(done, 0, 'timer'); process.nextTick(done, 'tick') })", "'tick'")]
    [InlineData("[process.hrtime(process.hrtime()).every(Number.isInteger), typeof process.hrtime.bigint()]", "[true,'bigint']")]
    [InlineData("[process.on('exit', () => {}) === process, process.emit('exit')]", "[true,false]")]
    [InlineData("[navigator.userAgent, navigator.languages]", "['JailedFunction',['fr-FR']]")]
    public async Task Process_and_navigator_tell_nothing_of_the_machine(string expression, string expected)
    {
        foreach (var options in new[] { Patient, workers.Options })
        {
            var french = With($"module.exports = {expression}", options) with { Culture = new("fr-FR") };
            Assert.Equal(expected, await JsonOf("() => require('m')", french));
        }
    }

    [Fact]
    public async Task Nothing_put_in_env_outlives_the_call()
    {
        var function = JailedFunction.Compile("() => require('m')", null, With("module.exports = process.env.A ?? 'none'; process.env.A = 'a'"));
        for (var call = 0; call < 2; call++) Assert.Equal("'none'", await JsonOf(function));
    }

    [Fact]
    public async Task The_host_decides_and_the_function_never_has_them()
    {
        var options = With("let code; try { require('process') } catch (e) { code = e.code } module.exports = [typeof process, typeof navigator, code]");
        foreach (var builtIns in new[] { JailBuiltIns.Default.Without("process", "navigator"), JailBuiltIns.Minimal, JailBuiltIns.None })
        {
            Assert.Equal("['undefined','undefined','MODULE_NOT_FOUND']", await JsonOf("() => require('m')", options with { BuiltIns = builtIns }));
        }

        Assert.Equal("['object','undefined',null]", await JsonOf("() => require('m')", options with { BuiltIns = JailBuiltIns.None.With("process") }));
        Assert.Equal("['undefined',null]", await JsonOf("() => (require('m'), [typeof process, globalThis.navigator])", options));
        Assert.Single(JailedFunction.Check("() => require('process')"));
    }

    [Theory]
    [InlineData("document.createElement('a')", "a DOM (the global 'document')")]
    [InlineData("window.name = 1", "a DOM (the global 'window')")]
    [InlineData("const { body } = document", "a DOM (the global 'document')")]
    [InlineData("let body; ({ body } = document)", "a DOM (the global 'document')")]
    [InlineData("'a' in window", "a DOM (the global 'window')")]
    [InlineData("({}) instanceof Element", "a DOM (the global 'Element')")]
    [InlineData("class A extends HTMLElement {}", "a DOM (the global 'HTMLElement')")]
    [InlineData("new self.DOMParser()", "a DOM (the global 'DOMParser')")]
    [InlineData("const root = globalThis; root.document.title", "a DOM (the global 'document')")]
    [InlineData("new WebAssembly.Module()", "WebAssembly")]
    [InlineData("new XMLHttpRequest()", "the global 'XMLHttpRequest'")]
    [InlineData("process.stdout.write('a')", "'process.stdout'")]
    [InlineData("const files = require('fs'); (0, files.watch)('a')", "'fs.watch'")]
    [InlineData("require('node:fs').watch('a')", "'fs.watch'")]
    [InlineData("const { watch: look } = require('fs'); (() => look('a'))()", "'fs.watch'")]
    [InlineData("var page = self.document, other = page; other.title", "a DOM (the global 'document')")]
    [InlineData("new Function('a', 'return a')", "to make code from strings")]
    [InlineData("const root = Function('return this')(); root.eval('1')", "to make code from strings")]
    [InlineData("eval('1')", "to make code from strings")]
    [InlineData("(0, eval)('1')", "to make code from strings")]
    public async Task What_is_missing_is_named_with_who_needs_it(string module, string need) => Assert.Contains(
        $"The module 'm' needs {need}, which is not available here.",
        (await Fails<JailScriptException>("() => require('m')", With(module))).Message);

    [Theory]
    [InlineData("let document; document.title")]
    [InlineData("(window => window.name)()")]
    [InlineData("const page = document; (page => page.name)()")]
    [InlineData("var a = b, b = a; a.c")]
    [InlineData("({}).a.b")]
    [InlineData("Math.PI()")]
    [InlineData("class A extends 1 {}")]
    public async Task A_modules_own_mistake_is_not_called_a_lack(string module) =>
        Assert.DoesNotContain("needs", (await Fails<JailScriptException>("() => require('m')", With(module))).Message);

    [Fact]
    public async Task What_an_API_refuses_names_who_asked() => Assert.Contains(
        "process.exit is not supported here. The module 'm' needs it.",
        (await Fails<JailScriptException>("() => require('m')", With("process.exit(1)"))).Message);

    [Fact]
    public async Task A_module_may_inherit_from_a_stream_of_zlib_that_it_does_not_use() => Assert.Equal(
        "1", await JsonOf("() => require('m')", With("require('util').inherits(function () {}, require('zlib').Inflate); module.exports = 1")));

    [Fact]
    public async Task A_built_in_that_is_first_read_after_a_module_has_run_is_guarded() =>
        Assert.Equal("MemoryLimit", (await Fails<JailLimitException>("() => { require('m'); return 'a'.padEnd(2e8).length }", With(""))).Limit);

    private static JailOptions With(string module, JailOptions options = null) =>
        (options ?? Patient) with { Modules = new Dictionary<string, string> { ["m"] = module } };
}
