using Jailed.Tests.HostValues;

namespace Jailed.Tests.Sources;

public class ModuleSourceTests : HostValueTests
{
    protected override JailOptions Options =>
        base.Options with { Modules = new Dictionary<string, string> { ["maths"] = "exports.twice = n => n * 2" } };

    [Theory]
    [InlineData("export default function (n) { return n + 1 }", "5")]
    [InlineData("export default async function (n) { return n + 1 }", "5")]
    [InlineData("export default function sum(n) { return n && n + sum(n - 1) }", "10")]
    [InlineData("const early = main(1); export default function main(n) { return n > 1 ? early : 7 }", "7")]
    [InlineData("export default n => n * rate; const rate = 3", "12")]
    [InlineData("let f = () => 1; export default f; f = () => 2", "1")]
    [InlineData("export { f as default }; let f = () => 1; f = () => 2", "2")]
    [InlineData("export { f as 'default', g }; function f() { return g } const g = 3", "3")]
    [InlineData("const add = a => b => a + b; export default add(1)", "5")]
    [InlineData("export const a = 1, b = 2\nexport class C {}\nexport async function f() {}\nexport default () => a + b", "3")]
    [InlineData("const a = [1]\nexport {}\n;[a[1]] = [2]\nexport default () => a", "[1,2]")]
    [InlineData("export default n => twice(n); import { twice } from 'maths'", "8")]
    [InlineData("export { twice as default } from 'maths'", "8")]
    [InlineData("export * from 'maths'; export default n => n", "4")]
    [InlineData("export default () => typeof this", "'undefined'")]
    [InlineData("const rate = await new Promise(done => setTimeout(done, 1, 3)); export default async n => await n * rate", "12")]
    [InlineData("let sum = 0; for await (const a of [1, 2]) sum += a; export default () => sum", "3")]
    [InlineData("let ready = false; Promise.resolve().then(() => ready = true); export default () => ready", "true")]
    [InlineData("const f = () => 1; f.then = done => done(2); await 0; export default f", "1")]
    [InlineData("Array.prototype[Symbol.iterator] = null; export default n => n", "4")]
    [InlineData("const $main = 1, $export = 2; export default () => $main + $export", "3")]
    [InlineData("module.exports = n => n; module.exports.helper = 1; exports.other = 2", "4")]
    [InlineData("module.exports = () => 1; module['exports'] = () => 2", "2")]
    [InlineData("module.exports = () => this === exports", "true")]
    [InlineData("const { twice } = require('maths'); if (typeof module === 'object') module.exports = twice", "8")]
    [InlineData("const rate = 2\nfunction (n) { return n * rate }", "8")]
    [InlineData("function twice(n) { return n * 2 }\nasync function /* main */ (n) { return twice(await n) };", "8")]
    [InlineData("function one() { return 1 }\n(n => n + one())", "5")]
    [InlineData("const rate = 2; function price(n) { return n * rate }", "8")]
    [InlineData("const list = { price: 2 }; function price(n) { return n * list.price }", "8")]
    [InlineData("const rate = 2\n(n) => n * rate", "8")]
    [InlineData("const text = `${(1)}(`\nexport { text }\nconst a = [0]\n(n, { b = 1 } = {}) => text + b", "'1(1'")]
    [InlineData("exports.twice = n => n * 2;\nn => exports.twice(n)", "8")]
    [InlineData("var exports = exports || {}; exports.a = 1; const first = module.exports; module.exports = () => first.a", "1")]
    [InlineData("function exports() { return 3 } module.exports = exports", "3")]
    [InlineData("'use strict'; const exports = 2; module.exports = () => exports", "2")]
    [InlineData("'use strict'; n => n", "4")]
    [InlineData("#!/usr/bin/env node\nn => n", "4")]
    [InlineData("\uFEFF#!/usr/bin/env node\r\nexport default n => n // the end", "4")]
    [InlineData("let a = 1, b = 5, c = a <!--b\nexport default () => [c, b]", "[1,5]")]
    public Task A_module_gives_its_function(string source, string expected) => Gives(expected, Run(source, 4));

    [Fact]
    public async Task The_top_level_runs_anew_in_each_call()
    {
        var function = JailedFunction.Compile("let calls = start; console.log('top'); export default () => ++calls", ["start"], Options);
        foreach (var start in new[] { 1, 10 })
        {
            var result = await function.RunAsync(null, new { start });
            Assert.Equal((start + 1.0, "top"), (result.Value, Assert.Single(result.Logs).Text));
        }
    }

    [Theory]
    [InlineData("for (;;); export default () => 1", JailErrorKind.Steps)]
    [InlineData("await 0; for (;;); export default () => 1", JailErrorKind.Steps)]
    [InlineData("for (let i = 0; i < 600; i++); export default () => { for (let i = 0; i < 600; i++); }", JailErrorKind.Steps)]
    [InlineData("let s = 'x'; for (;;) s = s + s; export default () => 1", JailErrorKind.Memory)]
    [InlineData("const a = new Uint8Array(10 << 20); await 0; export default () => new Uint8Array(10 << 20).length + a.length", JailErrorKind.Memory)]
    [InlineData("(function down() { down() })(); export default () => 1", JailErrorKind.Depth)]
    [InlineData("await new Promise(() => {}); export default () => 1", JailErrorKind.Timeout)]
    public Task The_limits_cover_the_top_level(string source, JailErrorKind kind) =>
        Stops(kind, RunWith(Options with { MaxSteps = 1000, MaxCallDepth = 50, MemoryLimit = 16 << 20 }, source));

    [Fact]
    public Task The_top_level_has_no_more_time_than_the_function() =>
        Stops(JailErrorKind.Timeout, RunWith(Options with { SyncTimeout = TimeSpan.FromMilliseconds(100) }, "for (;;);\nexport default () => 1"));

    [Fact]
    public async Task A_module_takes_the_steps_and_the_depth_of_its_function_alone()
    {
        const string Function = "n => [1, 2].map(a => a + n).length";
        var options = Options with { MaxCallDepth = 2 };
        var alone = await JailedFunction.Compile(Function, null, options).RunAsync([1]);
        var exported = await JailedFunction.Compile("export default " + Function, null, options).RunAsync([1]);

        Assert.Equal((2.0, alone.Profile.Steps), (exported.Value, exported.Profile.Steps));
    }

    [Theory]
    [InlineData("throw new Error('top'); export default () => 1", "top", 1, 7)]
    [InlineData("await 0;\nthrow new Error('late'); export default () => 1", "late", 2, 7)]
    [InlineData("export default () => null.a", "null", 1, 27)]
    [InlineData("const rate = 2;\nexport default rate;\nrate", "not a function", 2, 1)]
    [InlineData("const rate = 2;\n  module.exports = rate;\nrate", "not a function", 2, 3)]
    public async Task An_error_has_the_authors_position(string source, string mention, int line, int column)
    {
        var error = await Throws(Run(source), mention);

        Assert.Equal((line, column), (error.Line, error.Column));
        Assert.DoesNotContain("$", error.ScriptStack);
    }

    [Fact]
    public async Task A_global_of_the_hosts_hides_the_names_of_CommonJS()
    {
        var function = JailedFunction.Compile("module.exports = () => exports", ["exports"], Options);

        Assert.Equal("tea", await function.InvokeAsync(null, new { exports = "tea" }));
        Assert.Contains("export default", Assert.Single(JailedFunction.Check("module.exports = () => 1", ["module"])).Message);
    }
}
