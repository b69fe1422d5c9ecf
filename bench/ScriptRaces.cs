using Jailed.Benchmarks.Sides;

namespace Jailed.Benchmarks;

/// <summary>Each script of a folder, such as SunSpider's, as the body of a function: jailed against stock Jint.</summary>
internal static class ScriptRaces
{
    private static readonly JailOptions Options = new() { SyncTimeout = TimeSpan.FromSeconds(20) };

    /// <summary>Jint's copy of SunSpider expects these of its host.</summary>
    private const string Assertions = "var assert = (ok, message) => { if (!ok) throw new Error(message) }, log = () => {};";

    public static void Run(string folder)
    {
        Console.WriteLine("| Script | JailedFunction | stock Jint | Ratio | Spread |\n| --- | --- | --- | --- | --- |");
        var races = new List<Race>();
        foreach (var file in Directory.GetFiles(folder, "*.js").Order())
        {
            var (name, source) = (Path.GetFileNameWithoutExtension(file), AsStrictFunction(File.ReadAllText(file)));
            try
            {
                var (ours, stock) = (JailedFunction.Create(source, options: Options), Side.All[Side.Baseline]().Compile(source)!);
                races.Add(Race.Run(name, () => ours().GetAwaiter().GetResult(), () => stock([]), TimeSpan.FromSeconds(races.Count == 0 ? 3 : 1)));
                Console.WriteLine(races[^1]);
            }
            catch (Exception e) when (e is JailException or Jint.Runtime.JavaScriptException)
            {
                Console.Error.WriteLine($"{name} does not run: {e.Message.Split('\n')[0]}");
            }
        }

        var (mean, geometric) = (races.Average(race => race.Ratio), Math.Exp(races.Average(race => Math.Log(race.Ratio))));
        Console.WriteLine($"\n{races.Count} scripts. The mean ratio is {mean:0.00}, and the geometric mean {geometric:0.00}.");
    }

    /// <summary>Old scripts assign to names that they never declare, so both sides get a <c>var</c> for each.</summary>
    private static string AsStrictFunction(string script)
    {
        var names = new HashSet<string>();
        while (true)
        {
            var source = $"function () {{ {Assertions} {string.Concat(names.Select(name => $"var {name}; "))}\n{script}\n}}";
            var undeclared = JailedFunction.Check(source).Where(found => found.Message.Contains("' is not defined", StringComparison.Ordinal));
            var before = names.Count;
            names.UnionWith(undeclared.Select(found => found.Message.Split('\'')[1]));
            if (names.Count == before) return source;
        }
    }
}
