using System.Reflection;
using System.Text.Json.Nodes;
using Jailed.Tests.Support;

namespace Jailed.Tests.Runtime;

public sealed class ContractTests
{
    public static TheoryData<string, JailOptions> BadOptions => new()
    {
        { "Timeout", new() { Timeout = TimeSpan.Zero } },
        { "SyncTimeout", new() { SyncTimeout = Timeout.InfiniteTimeSpan } },
        { "MemoryLimit", new() { MemoryLimit = 128 } },
        { "MaxSteps", new() { MaxSteps = 0 } },
        { "MaxCallDepth", new() { MaxCallDepth = -1 } },
        { "MaxNestingDepth", new() { MaxNestingDepth = 1000 } },
        { "FileName", new() { FileName = "a\nb" } },
        { "TimeZone", new() { TimeZone = null } },
    };

    [Fact]
    public async Task The_cart_sample_prices_its_cart()
    {
        var cart = JsonNode.Parse(Repository.Read("samples", "cart", "args.json"))[0];
        var result = await JailedFunction.Compile(Repository.Read("samples", "cart", "price.js")).InvokeAsync<Dictionary<string, decimal>>([cart]);
        Assert.Equal(new() { ["subtotal"] = 55.48m, ["discount"] = 5.55m, ["shipping"] = 4.9m, ["total"] = 54.83m }, result);
    }

    [Theory]
    [MemberData(nameof(BadOptions), DisableDiscoveryEnumeration = true)]
    public void A_bad_option_is_named(string name, JailOptions options) =>
        Assert.StartsWith($"JailOptions.{name} ", Assert.Throws<ArgumentException>(() => JailedFunction.Compile("() => 1", options: options)).Message);

    [Fact]
    public async Task The_largest_limits_mean_no_limit() => Assert.Equal(1.0, await Js.Value(
        "async () => { await new Promise(r => setTimeout(r, 2)); return 1 }",
        new() { Timeout = TimeSpan.MaxValue, SyncTimeout = TimeSpan.MaxValue, MemoryLimit = long.MaxValue, MaxSteps = long.MaxValue, MaxCallDepth = int.MaxValue }));

    [Fact]
    public async Task A_call_leaves_nothing_for_the_next()
    {
        var function = JailedFunction.Create(
            """
            () => {
              const owners = [Object.prototype, Array.prototype.map, Math, Uint8Array, console, this, /a/, (s => s)`x`.raw.constructor, Symbol];
              const before = owners.some(owner => owner.mark) || RegExp.$1 !== '';
              for (const owner of owners) owner.mark = true;
              /(a)/.test('a');
              return before;
            }
            """,
            options: Js.Patient);
        Assert.Equal([false, false], [await function(), await function()]);
    }

    [Fact]
    public async Task One_function_serves_many_threads()
    {
        var function = JailedFunction.Compile("async n => { await 0; return `${n}`.replace(/\\d+/, d => d * 2) }", options: Js.Patient);
        await Parallel.ForAsync(0, 2000, async (n, token) => Assert.Equal($"{n * 2}", n % 2 == 0 ? await function.InvokeAsync([n], null, token) : (await function.RunAsync([n], null, token)).Value));
    }

    [Fact]
    public async Task The_profile_tells_what_a_call_used()
    {
        var profile = (await Js.Run("async () => { for (let i = 0; i < 10; i++) new Uint8Array(1e5); await new Promise(r => setTimeout(r, 1)) }")).Profile;
        Assert.Equal(11, profile.Steps);
        Assert.InRange(profile.AllocatedBytes, 1e6, 2e7);
        Assert.InRange(profile.CpuTime, TimeSpan.FromTicks(1), profile.WallTime);
        Assert.InRange(profile.SetupTime + profile.WaitTime + profile.ResultTime, TimeSpan.FromTicks(1), profile.WallTime);
    }

    [Fact]
    public void The_public_api_shows_no_type_of_Jint_or_Acornima()
    {
        var types = typeof(JailedFunction).Assembly.GetExportedTypes();
        var used = types.SelectMany(type => type.GetMembers()).OfType<MethodBase>()
            .SelectMany(method => method.GetParameters().Select(parameter => parameter.ParameterType).Append((method as MethodInfo)?.ReturnType)).Concat(types.Select(type => type.BaseType));
        Assert.All(types, type => Assert.Equal("Jailed", type.Namespace));
        Assert.DoesNotContain(used, type => $"{type}".Contains("Jint") || $"{type}".Contains("Acornima"));
    }
}
