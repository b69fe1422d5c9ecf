using Jailed.Globals;
using Jailed.Tests.Support;

namespace Jailed.Tests.Platform;

public sealed class HostDecidesTests
{
    public static TheoryData<string> Names => [.. PlatformNames.Globals.Keys, .. PlatformNames.Modules, "globalThis", "setInterval", "setImmediate", "escape"];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Each_name_can_be_left_out_and_works_alone(string name)
    {
        var isModule = PlatformNames.Modules.Contains(name);
        var source = $"() => !!{(isModule ? $"require('{name}')" : name)}";
        foreach (var builtIns in new[] { JailBuiltIns.Default.Without(name), JailBuiltIns.Minimal, JailBuiltIns.None })
        {
            Assert.Contains("has not permitted", Assert.Single(JailedFunction.Check(source, options: new() { BuiltIns = builtIns })).Message);
        }

        Assert.Equal(true, await Js.Value(source, Js.Patient with { BuiltIns = JailBuiltIns.None.With(name) }));
    }

    [Theory]
    [InlineData("http")]
    [InlineData("node:https")]
    public void Without_fetch_there_is_no_other_way_to_the_network(string module) => Assert.Contains(
        "has not permitted",
        Assert.Single(JailedFunction.Check($"() => require('{module}')", options: new() { BuiltIns = JailBuiltIns.Default.Without("fetch") })).Message);

    [Fact]
    public async Task An_API_has_the_members_that_the_host_took_from_the_script()
    {
        var options = Js.Patient with { BuiltIns = JailBuiltIns.Minimal.With("Buffer").With("Math", "PI").With("Uint8Array", "from") };
        const string Source = "() => [Buffer.from('abc').subarray(1).toString('hex'), typeof Object['set' + 'PrototypeOf'], typeof Math['m' + 'in']].join()";
        Assert.Equal("6263,undefined,undefined", await Js.Value(Source, options));
    }

    [Fact]
    public async Task An_instance_does_not_lead_to_a_class_that_was_left_out() => Assert.Equal(
        "undefined,undefined",
        await Js.Value(
            "() => [typeof new URL('a:b').searchParams.constructor, typeof new AbortController().signal.constructor].join()",
            Js.Patient with { BuiltIns = JailBuiltIns.Default.Without("URLSearchParams", "AbortSignal") }));

    [Fact]
    public async Task A_module_that_was_left_out_is_out_for_modules_too()
    {
        var modules = new Dictionary<string, string> { ["sign"] = "module.exports = require('crypto')" };
        var options = Js.Patient with { BuiltIns = JailBuiltIns.Default.Without("node:crypto"), Modules = modules };
        Assert.Contains("has not permitted", (await Js.Run("() => require('sign')", options)).Error.Message);
    }

    [Fact]
    public async Task The_hosts_globals_and_modules_win()
    {
        var options = Js.Patient with { Modules = new Dictionary<string, string> { ["path"] = "module.exports = 'module'" } };
        var function = JailedFunction.Compile("() => [URL, crypto, require('path'), typeof new Request('https://a.test').url].join()", ["URL", "crypto"], options);
        Assert.Equal("a,b,module,string", await function.InvokeAsync(globals: new Dictionary<string, string> { ["URL"] = "a", ["crypto"] = "b" }));
    }

    [Fact]
    public void A_name_is_permitted_only_whole() =>
        Assert.Contains("whole", Assert.Throws<ArgumentException>(() => JailBuiltIns.None.With("node:crypto", "createHash")).Message);

    [Theory]
    [InlineData("() => [typeof window, typeof document, typeof process, typeof self].join()", "undefined,undefined,undefined,undefined")]
    [InlineData("() => typeof process !== 'undefined' ? process.env.HOME : 'none'", "none")]
    [InlineData("() => [typeof fetch, typeof (Buffer), typeof require].join()", "function,undefined,function")]
    [InlineData("() => [globalThis === this, globalThis.globalThis === globalThis, globalThis.URL === URL, 'Buffer' in globalThis].join()", "true,true,true,false")]
    public async Task Code_may_ask_what_exists(string source, string expected) =>
        Assert.Equal(expected, await Js.Value(source, Js.Patient with { BuiltIns = JailBuiltIns.Default.Without("Buffer") }));

    [Theory]
    [InlineData("() => typeof windwo", "JF2001")]
    [InlineData("() => process.env", "JF2001")]
    [InlineData("() => { if (typeof window === 'undefined') window = {} }", "JF2002")]
    public void Any_other_use_of_an_absent_name_is_refused(string source, string code) =>
        Assert.Equal(code, Assert.Single(JailedFunction.Check(source)).Code);
}
