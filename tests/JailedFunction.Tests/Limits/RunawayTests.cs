using Jailed.Runaway;
using Jailed.Tests.Support;

namespace Jailed.Tests.Limits;

public class RunawayTests(RunawayProcess child) : IClassFixture<RunawayProcess>
{
    private const int Unhurried = 40_000;

    /// <summary>Milliseconds of CPU time. It covers a full stack and one pass over a near-limit value, on a slow machine.</summary>
    internal const int MostLateness = 1000;
    private static readonly string[] Disasters = ["hang", "crash", "heap"];

    public static TheoryData<string> Scripts(string file) => [.. File.ReadLines(Repository.PathOf("fixtures", "limits", file)).Where(line => line[0] != '#')];

    [Theory]
    [MemberData(nameof(Scripts), "time.txt")]
    public async Task Time_runs_out(string source) =>
        Assert.All(await child.RunBothAsync(new(source, SyncTimeout: 60, Timeout: Unhurried, Megabytes: 128)), ending =>
        {
            Assert.Equal(("timeout", "SyncTimeout"), (ending.Outcome, ending.Limit));
            Assert.InRange(ending.CpuMilliseconds, double.MinValue, 60 + MostLateness);
        });

    [Theory]
    [MemberData(nameof(Scripts), "memory.txt")]
    public async Task Held_memory_runs_out(string source) =>
        Assert.All(await child.RunBothAsync(new(source, Unhurried, Unhurried, Megabytes: 16)), ending => Assert.Equal("memory", ending.Outcome));

    [Theory]
    [MemberData(nameof(Scripts), "operands.txt")]
    public async Task What_only_the_native_stack_holds_runs_out_on_a_busy_host(string source)
    {
        var attempt = new Attempt(source, Unhurried, Unhurried, Megabytes: 8, StackKilobytes: 8000) { Neighbour = Neighbour.Littering };
        Assert.All(await child.RunBothAsync(attempt), ending => Assert.Equal("memory", ending.Outcome));
    }

    [Theory]
    [MemberData(nameof(Scripts), "innocent.txt")]
    public async Task Garbage_does_not_count(string source) =>
        Assert.All(await child.RunBothAsync(new(source, Unhurried, Unhurried, Megabytes: 8)), ending => Assert.Equal("True", ending.Text));

    [Theory]
    [MemberData(nameof(Scripts), "stack.txt")]
    public async Task The_stack_does_not_overflow(string source)
    {
        // The first is moved to the thread pool, and the second is about the least that stays.
        foreach (var stack in new[] { 256, 768 })
        {
            var endings = await child.RunBothAsync(new(source, SyncTimeout: 1500, Megabytes: 128, StackKilobytes: stack));
            Assert.All(endings, ending => Assert.DoesNotContain(ending.Outcome, Disasters.Append("compile")));
        }
    }

    [Theory]
    [InlineData("() => { const f = n => 1 + f(n + 1); f(0) }")]
    [InlineData("() => { function f(n) { return 1 + f(n + 1) } f(0) }")]
    public async Task Runaway_recursion_is_a_RangeError_on_default_limits(string source) =>
        Assert.All(await child.RunBothAsync(new(source, StackKilobytes: 4096)), ending => Assert.Equal("RangeError", ending.Outcome));

    [Theory]
    [InlineData("[", "f()", "]")]
    [InlineData("Math.abs(", "f()", ")")]
    [InlineData("-(", "f()", ")")]
    [InlineData("`${", "f()", "}`")]
    [InlineData("[...[", "f()", "]]")]
    [InlineData("({ a: ", "f()", "})")]
    [InlineData("(() => ", "f()", ")()")]
    [InlineData("f.a ? 0 : ", "f()", "")]
    [InlineData("", "f()", ".a")]
    public async Task Deep_source_that_recurses_is_a_RangeError_or_is_refused(string open, string core, string close)
    {
        foreach (var depth in new[] { 20, 50, 70, 105, 215, 50_000 })
        {
            var source = $"() => {{ const f = () => {string.Concat(Enumerable.Repeat(open, depth))}{core}{string.Concat(Enumerable.Repeat(close, depth))}; f() }}";
            var endings = await child.RunBothAsync(new Attempt(source, Unhurried, Unhurried, StackKilobytes: depth % 2 == 0 ? 256 : 768));
            string[] expected = depth == 20 ? ["RangeError"] : ["RangeError", "compile"];
            Assert.All(endings, ending => Assert.Contains(ending.Outcome, expected));
        }
    }
}
