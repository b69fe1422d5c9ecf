using Jailed.Runaway;
using Jailed.Tests.Support;

namespace Jailed.Tests.Compiler;

public sealed class CompiledLimitTests
{
    /// <summary>Each call of <c>big</c> gives 3 MiB, and the limit is 8.</summary>
    private const string Helpers = "const big = () => new Uint8Array(3 << 20), churn = () => { for (let i = 0; i < 4; i++) big() };";
    private static readonly JailOptions Small = Js.Patient with { MemoryLimit = 8 << 20 };

    [Theory]
    [InlineData("const a = big(), b = big(); churn()")]
    [InlineData("let a = 1, b = 2; a = big(); b = big(); churn(); return a * b")]
    [InlineData("((a, b) => churn())(big(), big())")]
    [InlineData("const hold = n => { const own = big(); n ? hold(n - 1) : churn() }; hold(1)")]
    [InlineData("let a, b; for (let i = 0; i < 5; i++) { if (i === 3) { a = big(); b = big() } if (i === 4) churn() }")]
    [InlineData("function* hold() { const own = big(); yield } const a = hold(), b = hold(); a.next(); b.next(); churn()")]
    [InlineData("try { throw big() } catch (a) { for (const b of [big()]) churn() }")]
    public async Task What_only_a_variable_holds_is_counted(string body) =>
        Assert.All(await RunEachWay($"() => {{ {Helpers} {body} }}", Small), result => Assert.Equal(JailErrorKind.Memory, result.Error?.Kind));

    [Theory]
    [InlineData("{ const a = big() } { const b = big() } const c = big(); churn()")]
    [InlineData("let a = big(); a = 0; let b = big(); b = null; const c = big(); churn()")]
    [InlineData("for (const i of [1, 2, 3, 4]) { const a = big(); if (i < 9) continue } const c = big(); churn()")]
    [InlineData("try { const a = big(); null.x } catch { const c = big(); churn() }")]
    [InlineData("(() => { const a = big() })(); const c = big(); churn()")]
    [InlineData("let a = big(); for (let i = 0; i < 5; i++) if (i === 4) { a = null; const c = big(); churn() }")]
    public async Task What_a_variable_held_is_not(string body) =>
        Assert.All(await RunEachWay($"() => {{ {Helpers} {body} }}", Small), result => Assert.Null(result.Error));

    [Theory]
    [InlineData("const f = () => { log(); f() }; f()")]
    [InlineData("const f = () => { log(); for (const _ of [1, 2, 3]) if (_ > 2) [1].forEach(f) }; f()")]
    [InlineData("class A { a = log(); constructor() { ({ [new A()]: 1, m() {} }) } } new A()")]
    [InlineData("class A { constructor() { log(); new B() } } class B extends A {} new B()")]
    [InlineData("function* f() { log(); yield* f() } f().next()")]
    public async Task MaxCallDepth_stops_at_the_same_call(string body)
    {
        var results = await RunEachWay($"() => {{ const log = () => console.log(1); {body} }}", Js.Patient with { MaxCallDepth = 12 });
        Assert.Equal(JailErrorKind.Depth, results[0].Error.Kind);
        Assert.Single(results.Select(result => (result.Error.Message, result.Logs.Count)).Distinct());
    }

    [Theory]
    [InlineData("try { spin() } catch { console.log(1) } finally { console.log(2) }")]
    [InlineData("for (const _ of { [Symbol.iterator]: () => ({ next: () => ({}), return: () => console.log(1) }) }) spin()")]
    [InlineData("new Promise(spin); console.log(1)")]
    [InlineData("(async () => spin())(); console.log(1)")]
    public async Task Nothing_runs_after_a_stop(string body) =>
        Assert.All(await RunEachWay($"() => {{ const spin = () => {{ for (;;); }}; {body} }}", Js.Patient with { MaxSteps = 1000 }), result =>
        {
            Assert.Equal(JailErrorKind.Steps, result.Error.Kind);
            Assert.Empty(result.Logs);
        });

    [Fact]
    public async Task Cancelling_stops_a_compiled_loop()
    {
        CompilePolicy.Timing = CompileTiming.All;
        using var cancellation = new CancellationTokenSource();
        var function = JailedFunction.Compile("cancel => { cancel(); for (;;); }", options: Js.Patient);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => function.InvokeAsync([(Action)(() => cancellation.CancelAfter(20))], cancellationToken: cancellation.Token));
    }

    [Theory]
    [InlineData("a = -a[b] * ~b[a];", 30)]
    [InlineData("a = -a[b] * ~b[a];", 350)]
    [InlineData("a[b]++;", 900)]
    [InlineData("try { b = [a] } finally { a = b }", 400)]
    public async Task A_large_function_recurses_about_as_deep_as_when_it_is_interpreted(string statement, int count)
    {
        var body = string.Concat(Enumerable.Repeat(statement, count));
        var source = $"() => {{ let depth = 0; const f = (a, b) => {{ depth++; f(a, b); {body} }}; try {{ f([], []) }} catch (e) {{ return e instanceof RangeError && depth }} }}";
        Assert.True(await DepthWhen("all") > 0.7 * await DepthWhen("never"));

        async Task<int> DepthWhen(string timing)
        {
            using var child = new RunawayProcess();
            child.Variables[CompilePolicy.Variable] = timing;
            return int.Parse((await child.RunAsync(new Attempt(source, 40_000, 40_000, StackKilobytes: 1024))).Text, null);
        }
    }

    /// <summary>Interpreted first.</summary>
    private static async Task<List<JailResult>> RunEachWay(string source, JailOptions options)
    {
        List<JailResult> results = [await Js.Run(source, options with { CompileHotCode = false })];
        foreach (var timing in new[] { CompileTiming.All, CompileTiming.Loops })
        {
            CompilePolicy.Timing = timing;
            results.Add(await Js.Run(source, options));
        }

        return results;
    }
}
