using System.Runtime.CompilerServices;
using Jailed.Tests.Support;

namespace Jailed.Tests.Compiler;

/// <summary>What is compiled, when, and for how long it is kept.</summary>
public sealed class HotCodeTests
{
    [Theory]
    [InlineData("() => { const f = () => isCompiled(); const first = f(); while (!f()); return first }")]
    [InlineData("() => { const first = isCompiled(); for (let i = 0; ; i++) if (isCompiled()) return first }")]
    [InlineData("async () => { await 0; const first = isCompiled(); do {} while (!isCompiled()); return first }")]
    [InlineData("() => { const first = isCompiled(); for (const _ of (function* () { for (;;) yield })()) if (isCompiled()) return first }")]
    public async Task Code_starts_interpreted_and_is_compiled_while_it_runs(string source)
    {
        CompilePolicy.Timing = CompileTiming.WhenHot;
        Assert.False(await new Probe(source).Run<bool>());
    }

    [Fact]
    public async Task Calls_share_their_counts_and_their_code()
    {
        CompilePolicy.Timing = CompileTiming.WhenHot;
        var probe = new Probe("() => isCompiled()");
        Assert.False(await probe.Run<bool>());
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        while (!await probe.Run<bool>()) await Task.Delay(1, patience.Token);
        Assert.All(await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(() => probe.Run<bool>()))), Assert.True);
    }

    [Fact]
    public async Task Switched_off_it_compiles_nothing()
    {
        CompilePolicy.Timing = CompileTiming.All;
        const string Source = "() => { for (let i = 0; i < 3; i++) if (isCompiled()) return true; return isCompiled() }";
        Assert.False(await new Probe(Source, Js.Patient with { CompileHotCode = false }).Run<bool>());
        Assert.True(await new Probe(Source).Run<bool>());
    }

    [Theory]
    [InlineData("const { a = 1, ...rest } = {}, [b, , ...more] = [1]; return isCompiled()")]
    [InlineData("try { throw 1 } catch { return isCompiled() } finally { }")]
    [InlineData("found: for (const x of [1]) for (const k in { x }) switch (k) { case 'x': break found } return isCompiled()")]
    [InlineData("class A { #p = 1; m() { return this.#p && isCompiled() } } return new A().m()")]
    [InlineData("class A { m() {} } return new (class extends A { constructor() { super(); super.m(); this.is = isCompiled() } })().is")]
    [InlineData("return (function () { return arguments[0]?.[1] ?? isCompiled() })()")]
    [InlineData("return (function* () { const n = yield* []; yield isCompiled() })().next().value")]
    [InlineData("return ({ get is() { return isCompiled() } }).is")]
    [InlineData("return [/a/.test(`${1}`)].map(() => isCompiled())[0]")]
    public async Task Each_family_of_syntax_is_compiled(string body)
    {
        CompilePolicy.Timing = CompileTiming.All;
        Assert.True(await new Probe($"() => {{ {body} }}").Run<bool>());
    }

    [Fact]
    public async Task Of_a_function_that_is_too_large_only_the_loops_are_compiled()
    {
        CompilePolicy.Timing = CompileTiming.All;
        var source = $"() => {{ let n = 0, inLoop; {string.Concat(Enumerable.Repeat("n++;", 3000))} while (!inLoop) inLoop = [isCompiled()]; return [isCompiled(), inLoop[0]] }}";
        Assert.Equal([false, true], await new Probe(source).Run<List<bool>>());
    }

    [Fact]
    public async Task One_source_can_have_only_so_much_compiled()
    {
        CompilePolicy.Timing = CompileTiming.All;
        var large = $"() => ([{new string(',', 4500)}], isCompiled())";
        var answers = await new Probe($"() => [{string.Join(',', Enumerable.Repeat(large, 50))}].map(f => f())").Run<List<bool>>();
        Assert.InRange(answers.Count(isCompiled => isCompiled), 40, 45);
    }

    [Fact]
    public async Task Code_is_collected_with_its_function() => await AssertCollected(await CompileAndDrop());

    [Fact]
    public async Task Code_keeps_nothing_of_a_call()
    {
        CompilePolicy.Timing = CompileTiming.All;
        var probe = new Probe("list => { const own = { list }, get = () => own.list.length; for (const _ of list) get(); return isCompiled() }");
        await AssertCollected(await PassAndDrop(probe));
        GC.KeepAlive(probe);
    }

    [Fact]
    public async Task A_confined_worker_compiles()
    {
        // Compiled frames are smaller, which is all that a script can tell.
        const string Depth = "() => { let depth = 0; const f = () => { depth++; f() }; try { f() } catch { return depth } }";
        await using var pool = new JailWorkerPool();
        var options = Js.Patient with { Workers = pool };
        var interpreted = await JailedFunction.Compile(Depth, options: options with { CompileHotCode = false }).InvokeAsync<int>();
        var function = JailedFunction.Compile(Depth, options: options);
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        while (await function.InvokeAsync<int>() < 1.5 * interpreted) await Task.Delay(10, patience.Token);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static async Task<WeakReference> CompileAndDrop()
    {
        CompilePolicy.Timing = CompileTiming.All;
        var probe = new Probe("() => !!isCompiled()");
        Assert.True(await probe.Run<bool>());
        Assert.True(probe.Method.IsAlive);
        return probe.Method;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static async Task<WeakReference> PassAndDrop(Probe probe)
    {
        var list = new List<int> { 1, 2 };
        Assert.True(await probe.Run<bool>(list));
        return new(list);
    }

    private static async Task AssertCollected(WeakReference reference)
    {
        for (var round = 0; round < 10 && reference.IsAlive; round++)
        {
            await Task.Delay(10);
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(reference.IsAlive);
    }
}
