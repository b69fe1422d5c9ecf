using System.Text.Json;
using Jailed.Globals;
using Jailed.Runaway;
using Jailed.Tests.Support;

namespace Jailed.Tests.Limits;

/// <summary>
/// Calls every permitted built-in with huge, sparse, deep and shared values, as receiver and as arguments. One run takes
/// every 15th combination, and JAILED_FULL_SWEEP takes them all. The two forms of a function take turns.
/// </summary>
public sealed class SweepTests(RunawayProcess child) : IClassFixture<RunawayProcess>
{
    private static readonly Dictionary<string, Dictionary<string, string>> Table =
        JsonSerializer.Deserialize<Dictionary<string, Dictionary<string, string>>>(Repository.Read("fixtures", "limits", "sweep.json"));

    private static readonly string[] Uses = ["f.call(r, v)", "f.call(r, v, v)", "f.call(r, 'x', v)", "f.call(v, v, v)", "f.call(v, Number)", "f.call(r, Math.max, null, v)", "new f(v)"];

    public static TheoryData<string> Globals => [.. GlobalNames.Permitted.Except(["fetch"]).Append("%TypedArray%").Append("Function").Order(StringComparer.Ordinal)];

    [Theory]
    [MemberData(nameof(Globals))]
    public async Task No_built_in_hangs_or_exhausts_the_process(string global)
    {
        var functions = await FunctionsOf(global);
        var stride = Environment.GetEnvironmentVariable("JAILED_FULL_SWEEP") is null ? 15 : 1;
        var combinations = functions.SelectMany((function, f) => Table["values"].Values.SelectMany((value, v) =>
            Uses.Where((_, u) => (f + v * Uses.Length + u) % stride == 0).Select(use => (Owner: function[0], Receiver: function[1], Function: function[2], value, use))));

        Assert.NotEmpty(functions);
        var (entrance, faults) = (Entrance.RunAsync, new List<string>());
        foreach (var (owner, receiver, function, value, use) in combinations)
        {
            var source = $"async () => {{ const f = {function}, r = {Table["receivers"].GetValueOrDefault(owner, receiver)}, v = {value}; (await {use})?.next?.() }}";
            entrance = entrance == Entrance.RunAsync ? Entrance.InvokeAsync : Entrance.RunAsync;
            var ending = await child.RunAsync(new(source, SyncTimeout: 10, Timeout: 1000, Megabytes: 8) { Entrance = entrance });
            var isDisaster = ending.Outcome is "hang" or "crash" or "heap" or "compile";
            var isExcessive = ending.AllocatedBytes > 200 << 20 || ending.CpuMilliseconds > RunawayTests.MostLateness;
            if (isDisaster || isExcessive) faults.Add($"{source} ended as {ending}");
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    /// <summary>For each function under a global: its owner's name, its owner, and itself, the last two as source.</summary>
    private static Task<string[][]> FunctionsOf(string global)
    {
        var root = global switch { "%TypedArray%" => "Object.getPrototypeOf(Int8Array)", "Function" => "Object.constructor", _ => global };
        return JailedFunction.Compile(
            $$"""
            () => {
              const found = typeof {{root}} === 'function' ? [['', 'undefined', '{{root}}']] : [];
              const add = (owner, name, source) => {
                for (const key of Reflect.ownKeys(owner)) {
                  const { value } = Object.getOwnPropertyDescriptor(owner, key), path = typeof key === 'symbol' ? `${source}[${key.description}]` : `${source}.${key}`;
                  if (typeof value === 'function' && key !== 'constructor') found.push([name, source, path]);
                  if (value && (key === 'prototype' || name === 'Intl' && typeof value === 'function')) add(value, `${name}.${key}`, path);
                }
              };
              add({{root}}, '{{global}}', '{{root}}');
              return found;
            }
            """,
            options: Js.Patient).InvokeAsync<string[][]>();
    }
}
