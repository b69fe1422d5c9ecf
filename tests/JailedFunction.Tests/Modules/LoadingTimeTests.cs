using static Jailed.Tests.Modules.Scripts;

namespace Jailed.Tests.Modules;

/// <summary>Whose time it is while a module loads.</summary>
public class LoadingTimeTests
{
    protected virtual JailOptions BaseOptions => new();

    [Theory]
    [InlineData("() => require('m')")]
    [InlineData("() => { Object.keys = () => []; return require('m') }")]
    [InlineData("import 'm'; () => 1")]
    public async Task A_modules_code_counts_against_Timeout_and_not_SyncTimeout(string source)
    {
        var options = With("Object.keys({}); for (;;);") with { Timeout = TimeSpan.FromMilliseconds(900) };
        Assert.Equal("Timeout", (await Fails<JailLimitException>(source, options)).Limit);
    }

    [Theory]
    [InlineData("Object.keys = () => { for (;;); }", "Object.keys({})")]
    [InlineData("Object.keys = () => 'a'.repeat(1e6).split('').length", "for (;;) Object.keys({})")]
    [InlineData("Object.keys = () => /(a+)+$/.test('a'.repeat(50) + 'b')", "Object.keys({})")]
    [InlineData("Object.keys = work => { for (;;) work() }", "Object.keys(() => { for (let i = 0; i < 1e4; i++); })")]
    [InlineData("Object.defineProperty(Object.prototype, 'x', { get() { for (;;); } })", "exports.x")]
    [InlineData("Object.defineProperty(Object.prototype, 'x', { set(_) { for (;;); } })", "exports.x = 1")]
    [InlineData("Array.prototype[Symbol.iterator] = function* () { yield; for (;;); }", "for (const x of []);")]
    [InlineData("Object.keys = async () => { for (;;); }", "Object.keys({})")]
    [InlineData("Object.Thing = class { x = (() => { for (;;); })() }", "new Object.Thing()")]
    [InlineData("Object.keys = () => { require('other'); for (;;); }", "Object.keys({})")]
    public async Task The_functions_code_counts_wherever_a_module_calls_it(string trap, string module)
    {
        var result = await JailedFunction.Compile($"() => {{ {trap}; require('m') }}", null, With(module)).RunAsync();
        Assert.Equal("SyncTimeout", Assert.IsType<JailLimitException>(result.Error).Limit);
        Assert.InRange(result.Profile.CpuTime.TotalSeconds, 0, 1.5);
    }

    [Theory]
    [InlineData("Array.prototype.pop = Array.prototype.keys; require('m')", "for (const list = [1]; list.pop(););")]
    [InlineData("for (;;) try { require('m') } catch {}", "for (let i = 0; i < 2e5; i++); throw 1")]
    public async Task A_function_can_keep_modules_busy_only_for_the_allowance(string body, string module) =>
        Assert.Equal("SyncTimeout", (await Fails<JailLimitException>($"() => {{ {body} }}", With(module))).Limit);

    [Fact]
    public async Task A_slow_load_leaves_the_function_its_time()
    {
        const string Slow = "for (const end = Date.now() + 400; Date.now() < end;); exports.n = require('other').n";
        Assert.Equal("1", await JsonOf("() => { const { n } = require('m'); for (let i = 0; i < 1e4; i++); return n }", With(Slow)));
    }

    private JailOptions With(string module) => BaseOptions with
    {
        SyncTimeout = TimeSpan.FromMilliseconds(100),
        Timeout = TimeSpan.FromSeconds(60),
        MemoryLimit = 256 << 20,
        Modules = new Dictionary<string, string> { ["m"] = module, ["other"] = "exports.n = 1" },
    };
}

[Collection(Workers.SharedWorkers.Name)]
public sealed class LoadingTimeTestsInWorker(Workers.SharedWorkers workers) : LoadingTimeTests
{
    protected override JailOptions BaseOptions => workers.Options;
}
