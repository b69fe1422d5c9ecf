using CsCheck;
using Jailed.Tests.Support;

namespace Jailed.Tests.Limits;

/// <summary>Random programs, from fixed seeds, that mix the constructs which the rewriter edits.</summary>
public sealed class GeneratedProgramTests
{
    private static readonly string[] Leaves = ["a", "b", "c", "0", "2", "-1.5", "3n", "'x'", "'7'", "null", "undefined", "[1, 2]", "({ k: 1 })", "spy('s', 2)", "spy('t', true)"];

    private static readonly string[] Expressions =
    [
        "(# + #)", "(# + # + #)", "(# * #)", "(# - #)", "((#) ** 2)", "(# << 1)", "(1 < #)", "(# >= 2n)", "(String(#) < String(#))", "(# == #)", "(# != #)", "(# && #)", "(# ?? #)", "(# ? # : #)",
        "(#, #)", "(a += #)", "(c *= #)", "(c = #)", "(c ||= #)", "`<${#}|${#}>`", "[...[#], #]", "[...`${#}`]", "({ ...#, k: # })", "(({ k, ...r }) => [k, r])(Object(#))",
        "see('v', #)", "typeof #", "(x => x + #)(#)", "(function (x = #) { return x })()", "[#, #].map(x => x + x).join()", "(#)?.k", "String(#).replace(/./g, '$&$&')",
        "JSON.stringify(`${#}`)", "({ get [#]() { return 1 } })", "[...(function* () { yield # })()]", "new (class { f = # })().f", "(#\n+ #)",
    ];

    private static readonly string[] Statements =
    [
        "a = #\n", "b += #\n", "see('s', #);", "if (#) @ else @", "for (let i = 0; i < 2; i++) @", "for (const x of [#, #]) { c = x; @ }", "for (const k in #) see(k);",
        "{ let n = 2; while (n--) @ }", "do @ while (false);", "try { @ } catch (e) { see(e.name) } finally { @ }", "switch (#) { case 2: @ default: @ }", "c = await #;",
        "{ @ @ }", "Promise.resolve().then(() => see('job'));",
    ];

    private static readonly string[] Runaways = ["for (;;) @", "for (;;) { a = [a, a, `${a}`]; @ }", "for (;;) try { b += b + 'x'; @ } catch {}", "(function f() { f(#) })();"];

    [Fact]
    public async Task Jailed_and_plain_agree()
    {
        for (uint seed = 0; seed < 600; seed++)
        {
            var source = Js.Observing($"(async () => {{ let a = 1, b = 'b', c = 2n; {Fill("@ @ @", new PCG(1, seed), 3)} return [a, b, c] }})()");
            var function = JailedFunction.Compile(source, options: Js.Patient);
            var (plain, counted, uncounted) = (Js.Plain(source), await function.RunAsync(), await function.InvokeAsync());
            Assert.True(plain.Equals(counted.Value) && plain.Equals(uncounted), $"Seed {seed}: {plain} became {counted.Value} and {uncounted} in\n{source}");
        }
    }

    [Fact]
    public async Task Every_run_ends_with_a_value_or_a_JailException()
    {
        using var child = new RunawayProcess();
        for (uint seed = 0; seed < 80; seed++)
        {
            var source = Js.Observing($"(async () => {{ let a = 1, b = 'b', c = 2n; {Fill(Runaways[seed % Runaways.Length], new PCG(2, seed), 2)} }})()");
            var ending = await child.RunAsync(new(source, SyncTimeout: 20, Megabytes: 8));
            Assert.True(ending.Outcome is "value" or "timeout" or "memory" or "TypeError" or "RangeError", $"Seed {seed} ended as {ending} in\n{source}");
        }
    }

    /// <summary>Replaces each # with an expression and each @ with a statement.</summary>
    private static string Fill(string template, PCG random, int depth) => string.Concat(template.Select(c => c switch
    {
        '#' => depth <= 0 ? Pick(Leaves, random) : Fill(Pick(Expressions, random), random, depth - 1 - (int)random.Next(2)),
        '@' => Fill(depth <= 0 ? "a += #;" : Pick(Statements, random), random, depth - 1),
        _ => c.ToString(),
    }));

    private static string Pick(string[] choices, PCG random) => choices[random.Next((uint)choices.Length)];
}
