using System.Diagnostics;
using Jailed;
using Jint;

/// <summary>What each measured process does. Each part is a method of its own, so that it loads only what it uses.</summary>
internal static class FreshProcess
{
    public const string Add = "async (a, b) => a + b";

    private const string Report = """
        rows => {
          const totals = new Map();
          for (const row of rows) totals.set(row.region, (totals.get(row.region) ?? 0) + row.amount);
          return [...totals].sort((a, b) => b[1] - a[1]).map(([region, total]) => `${region}: ${total.toFixed(2)}`);
        }
        """;

    public static object Run(string part) => part switch
    {
        "empty" => 5,
        "jint" => OnJint(),
        "jailed" => Jailed(),
        "each" => ProcessForEachAsync(TimeSpan.Zero).Result,
        "spare" => ProcessForEachAsync(TimeSpan.FromSeconds(0.4)).Result,
        "warm" => ReportTimes(seconds: 6).Min(),
        "cold" => ReportTimes(seconds: 1.5).Max(),
        _ => null,
    };

    private static string OnJint()
    {
        using var engine = new Engine();
        return engine.Invoke(engine.Evaluate(Add), 2, 3).UnwrapIfPromise().ToString();
    }

    private static object Jailed() => JailedFunction.Create(Add)([2, 3]).Result;

    private static async Task<double> ProcessForEachAsync(TimeSpan pause)
    {
        const int Calls = 10;
        await using var pool = new JailWorkerPool(new() { Size = 1, MaxCallsPerWorker = 1 });
        var add = JailedFunction.Create(Add, null, new() { Workers = pool });

        // These use up the workers that started with the pool.
        await add([2, 3]);
        await add([2, 3]);
        var clock = new Stopwatch();
        for (var call = 0; call < Calls; call++)
        {
            await Task.Delay(pause);
            clock.Start();
            await add([2, 3]);
            clock.Stop();
        }

        return clock.Elapsed.TotalMilliseconds / Calls;
    }

    private static IEnumerable<double> ReportTimes(double seconds)
    {
        var rows = Enumerable.Range(0, 20_000).Select(i => new { Region = $"region {i % 12}", Amount = i % 90 * 1.25m }).ToList();
        var report = JailedFunction.Compile(Report, null, new() { SyncTimeout = TimeSpan.FromMinutes(1) });
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds;)
        {
            var result = report.RunAsync([rows]).Result;
            yield return result.Ok ? result.Profile.CpuTime.TotalMilliseconds : throw result.Error;
        }
    }
}
