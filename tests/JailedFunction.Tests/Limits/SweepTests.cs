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
    /// <summary>The values, a receiver for each prototype, and objects whose class has no global name.</summary>
    private static readonly Dictionary<string, Dictionary<string, string>> Table = Directory
        .GetFiles(Repository.PathOf("fixtures", "limits"), "*.json", SearchOption.AllDirectories)
        .SelectMany(file => JsonSerializer.Deserialize<Dictionary<string, Dictionary<string, string>>>(File.ReadAllText(file)))
        .GroupBy(section => section.Key, section => section.Value)
        .ToDictionary(sections => sections.Key, sections => sections.SelectMany(section => section).ToDictionary());

    private static readonly string[] Uses = ["f.call(r, v)", "f.call(r, v, v)", "f.call(r, 'x', v)", "f.call(v, v, v)", "f.call(v, Number)", "f.call(r, Math.max, null, v)", "new f(v)"];

    public static TheoryData<string> Globals => [.. GlobalNames.Permitted.Concat(PlatformNames.Modules).Concat(Table["objects"].Keys)
        .Except(["fetch", "node:http", "node:https", "globalThis"]).Append("%TypedArray%").Append("Function").Order(StringComparer.Ordinal)];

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

    /// <summary>For each function under a global, a module or an object: its owner's name, its owner, and itself, the last two as source.</summary>
    private static Task<string[][]> FunctionsOf(string global)
    {
        var root = global switch
        {
            "%TypedArray%" => "Object.getPrototypeOf(Int8Array)",
            "Function" => "Object.constructor",
            _ when PlatformNames.Modules.Contains(global) => $"require('{global}')",
            _ => Table["objects"].TryGetValue(global, out var instance) ? $"(await {instance})" : global,
        };
        return JailedFunction.Compile(
            $$"""
            async () => {
              const root = {{root}}, text = {{JsonSerializer.Serialize(root)}}, seen = new Set();
              const found = typeof root === 'function' ? [['', 'undefined', text]] : [];
              const add = (owner, name, source) => {
                for (const key of Reflect.ownKeys(owner)) {
                  if (typeof key === 'symbol' && !key.description.startsWith('Symbol.')) continue;
                  const { value } = Object.getOwnPropertyDescriptor(owner, key), path = typeof key === 'symbol' ? `${source}[${key.description}]` : `${source}.${key}`;
                  if (typeof value === 'function' && key !== 'constructor' && !seen.has(value) && seen.add(value)) found.push([name, source, path]);
                  if (value && (key === 'prototype' || name === 'Intl' && typeof value === 'function')) add(value, `${name}.${key}`, path);
                }
              };
              for (let owner = root; owner && owner !== Object.prototype; owner = typeof root === 'object' && Object.getPrototypeOf(owner)) {
                add(owner, '{{global}}', text);
              }
              return found;
            }
            """,
            options: Js.Patient).InvokeAsync<string[][]>();
    }
}
