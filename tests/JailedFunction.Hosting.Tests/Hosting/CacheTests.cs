using System.Diagnostics;
using System.Globalization;

namespace Jailed.Hosting.Tests;

public class CacheTests
{
    [Fact]
    public void The_key_is_the_source_the_names_and_the_options()
    {
        using var host = Hosts.With();
        var cache = host.Functions();
        var custom = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        Func<JailedFunction>[] requests =
        [
            () => cache.GetOrCompile(string.Concat("() => ", 1)),
            () => cache.GetOrCompile("() => 2"),
            () => cache.GetOrCompile("() => 1", ["ab"]),
            () => cache.GetOrCompile("() => 1", ["a", "b"]),
            () => cache.GetOrCompile("() => 1", adjust: options => options with { MaxSteps = 9 }),
            () => cache.GetOrCompile("() => 1", adjust: options => options with { FileName = "b.js" }),
            () => cache.GetOrCompile("() => 1", adjust: options => options with { Culture = custom }),
            () => cache.GetOrCompile("() => 1", adjust: options => options with { Modules = new Dictionary<string, string> { ["m"] = "" } }),
        ];
        var first = requests.Select(request => request()).ToList();
        Assert.Distinct(first);
        Assert.Equal(first, requests.Select(request => request()));
    }

    [Fact]
    public async Task A_module_that_was_edited_is_compiled_again()
    {
        var modules = new Dictionary<string, string> { ["rate"] = "module.exports = 1" };
        using var host = Hosts.With(configure: host => host.Functions = host.Functions with { Modules = modules });
        Assert.Equal(1, await host.Functions().GetOrCompile("() => require('rate')").InvokeAsync<int>());
        modules["rate"] = "module.exports = 2";
        Assert.Equal(2, await host.Functions().GetOrCompile("() => require('rate')").InvokeAsync<int>());
    }

    [Theory]
    [InlineData("{'Cache': {'MaxFunctions': 2}}")]
    [InlineData("{'Cache': {'MaxTotalSourceLength': 14}}")]
    public void The_least_recently_used_function_is_dropped(string json)
    {
        using var host = Hosts.With(json);
        JailedFunction Get(int number) => host.Functions().GetOrCompile($"() => {number}");
        var (one, two) = (Get(1), Get(2));
        Get(1);
        var three = Get(3);
        Assert.Same(one, Get(1));
        Assert.Same(three, Get(3));
        Assert.NotSame(two, Get(2));
    }

    [Fact]
    public async Task What_is_refused_or_too_long_pushes_nothing_out()
    {
        using var host = Hosts.With("{'Cache': {'MaxFunctions': 1, 'MaxTotalSourceLength': 10}}");
        var cache = host.Functions();
        var kept = cache.GetOrCompile("() => 1");
        JailCompileException Refusal() => Assert.Throws<JailCompileException>(() => cache.GetOrCompile("() => x"));
        Assert.NotSame(Refusal(), Refusal());
        Assert.Throws<ArgumentException>(() => cache.GetOrCompile("() => 1", [null]));
        Assert.NotSame(cache.GetOrCompile("() => 123456"), cache.GetOrCompile("() => 123456"));
        Assert.Equal(123456, await cache.GetOrCompile("() => 123456").InvokeAsync<int>());
        Assert.Same(kept, cache.GetOrCompile("() => 1"));
    }

    [Fact]
    public void Callers_share_one_compilation_which_holds_up_no_other_source()
    {
        using var host = Hosts.With("{'FileName': 'shared.js'}");
        var cache = host.Functions();
        using ManualResetEventSlim compiling = new(), release = new();
        var compilations = 0;
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "JailedFunction",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity =>
            {
                if (activity.OperationName != "jailed.compile" || !Equals(activity.GetTagItem("jailed.file"), "shared.js")) return;
                Interlocked.Increment(ref compilations);
                compiling.Set();
                release.Wait();
            },
        };
        ActivitySource.AddActivityListener(listener);

        var functions = new JailedFunction[8];
        var threads = functions.Select((_, index) => new Thread(() => functions[index] = cache.GetOrCompile("() => 1")) { IsBackground = true }).ToList();
        threads.ForEach(thread => thread.Start());
        Assert.True(compiling.Wait(TimeSpan.FromMinutes(1)));
        SpinWait.SpinUntil(() => threads.TrueForAll(thread => thread.ThreadState.HasFlag(System.Threading.ThreadState.WaitSleepJoin)), TimeSpan.FromSeconds(5));
        cache.GetOrCompile("() => 2", adjust: options => options with { FileName = "other.js" });
        release.Set();
        threads.ForEach(thread => thread.Join());

        Assert.Equal(1, compilations);
        Assert.NotNull(Assert.Single(functions.Distinct()));
    }

    [Fact]
    public async Task Each_caller_gets_its_own_function_while_entries_are_dropped()
    {
        using var host = Hosts.With("{'Cache': {'MaxFunctions': 3}}");
        await Parallel.ForAsync(0, 2000, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (turn, token) =>
        {
            var number = turn * turn % 11;
            Assert.Equal(number, await host.Functions().GetOrCompile($"() => {number}").InvokeAsync<int>(cancellationToken: token));
        });
    }
}
