using System.Diagnostics;

namespace Jailed.Benchmarks;

/// <summary>What is not a comparison of single calls: scaling, waiting, stopping, formatting, APIs, workers and packages.</summary>
internal static class Measures
{
    private static readonly JailedFunction Trivial = JailedFunction.Compile(Workload.Trivial.Source);

    public static async Task RunAsync()
    {
        Console.WriteLine("| Measure | Result |\n| --- | --- |");
        await UnusedGlobalsAsync();
        Threads();
        await WaitingAsync();
        await CompilingAsync();
        await StoppingAsync();
        await FormattingAsync();
        await PlatformAsync();
        await WorkersAsync();
        await PackagesAsync();
    }

    private static void Report(string measure, string result) => Console.WriteLine($"| {measure} | {result} |");

    /// <summary>The median microseconds of a call, over two seconds that follow four of warming up.</summary>
    private static async Task<double> MedianAsync(Func<Task> call, int batch = 1)
    {
        List<double> samples = [];
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 6 || samples.Count == 0;)
        {
            var start = Stopwatch.GetTimestamp();
            for (var i = 0; i < batch; i++) await call();
            if (clock.Elapsed.TotalSeconds > 4) samples.Add(Stopwatch.GetElapsedTime(start).TotalMicroseconds / batch);
        }

        return samples.Order().ElementAt(samples.Count / 2);
    }

    private static async Task UnusedGlobalsAsync()
    {
        var globals = Enumerable.Range(0, 40).ToDictionary(i => $"service{i}", object (_) => new { Name = "unused" });
        var declaring = JailedFunction.Compile(Workload.Trivial.Source, globals.Keys);
        var with = await MedianAsync(() => declaring.InvokeAsync(Workload.Trivial.Arguments, globals), 100);
        var without = await MedianAsync(() => Trivial.InvokeAsync(Workload.Trivial.Arguments), 100);
        Report("The trivial call with 40 unused globals in a dictionary", $"{with / without:0.00} times the call with none");
    }

    private static void Threads()
    {
        var pricing = JailedFunction.Compile(Workload.Pricing.Source);
        var ours = Scaling(() => pricing.InvokeAsync(Workload.Pricing.Arguments).GetAwaiter().GetResult());
        var machine = Scaling(() => Enumerable.Range(0, 5000).Aggregate(1.0, (x, i) => Math.Sqrt(x + i)));
        Report("Two threads on the pricing rule", $"{ours:0.00} times one thread's calls. Plain arithmetic gets {machine:0.00}");

        static double Scaling(Func<object> call)
        {
            var rounds = Enumerable.Range(0, 12).Select(_ => (One: CallsOn(1, call), Two: CallsOn(2, call))).ToList();
            return (double)rounds.Max(round => round.Two) / rounds.Max(round => round.One);
        }

        static long CallsOn(int threads, Func<object> call)
        {
            var clock = Stopwatch.StartNew();
            return Task.WhenAll(Enumerable.Range(0, threads).Select(_ => Task.Factory.StartNew(Count, TaskCreationOptions.LongRunning)).ToList()).Result.Sum();

            int Count()
            {
                var made = 0;
                for (; clock.ElapsedMilliseconds < 500; made++) call();
                return made;
            }
        }
    }

    private static async Task WaitingAsync()
    {
        const int Count = 10_000;
        var gate = new TaskCompletionSource<int>();
        var function = JailedFunction.Compile("async wait => 1 + await wait()");
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var calls = Enumerable.Range(0, Count).Select(_ => function.InvokeAsync([(Func<Task<int>>)(() => gate.Task)])).ToList();
        var (bytes, threads) = (GC.GetTotalMemory(forceFullCollection: true) - before, Process.GetCurrentProcess().Threads.Count);
        gate.SetResult(1);
        await Task.WhenAll(calls);
        Report("10,000 calls waiting on the host", $"{bytes / 1024.0 / Count:0} KB each, {threads} threads in the process");
    }

    private static async Task CompilingAsync()
    {
        var piece = $"rules.push({Workload.Pricing.Source});\n";
        foreach (var size in new[] { 10_000, 100_000, 1_000_000 })
        {
            var source = $"rules => {{\n{string.Concat(Enumerable.Repeat(piece, size / piece.Length))}}}";
            var time = await MedianAsync(() => Task.FromResult(JailedFunction.Compile(source)));
            var before = GC.GetAllocatedBytesForCurrentThread();
            JailedFunction.Compile(source);
            Report($"Compiling {size / 1000:#,0} KB", $"{time / 1000:0.0} ms, {(GC.GetAllocatedBytesForCurrentThread() - before) / 1e6:0.0} MB allocated");
        }
    }

    private static async Task StoppingAsync()
    {
        (string Name, string Source)[] runaways =
        [
            ("a loop", "() => { for (;;); }"),
            ("a regular expression", "() => /(x+x+)+y/.test('x'.repeat(5000))"),
            ("`JSON.stringify`", "() => { let a = []; for (let i = 0; i < 40; i++) a = [a, a]; return JSON.stringify(a) }"),
            ("a getter of the result", "() => ({ get a() { for (;;); } })"),
            ("a loop 1,000 calls deep", "() => { const f = n => { if (n) f(n - 1); for (;;); }; f(1000) }"),
        ];

        // A new process gives its first five seconds of long computations more time, which is no lateness.
        await MedianAsync(() => JailedFunction.Compile(runaways[0].Source).RunAsync());
        foreach (var (name, source) in runaways)
        {
            var (function, latest) = (JailedFunction.Compile(source), 0.0);
            for (var run = 0; run < 12; run++)
            {
                var result = await function.RunAsync();
                if (result.Error?.Kind != JailErrorKind.Timeout) throw new InvalidOperationException($"{name} did not time out.", result.Error);
                if (run >= 2) latest = Math.Max(latest, result.Profile.WallTime.TotalMilliseconds - 100);
            }

            Report($"A stop in {name}", $"at worst {latest:0} ms late in 10 runs");
        }
    }

    /// <summary>It fails unless ten warm calls in a row fit the default <c>SyncTimeout</c>.</summary>
    private static async Task FormattingAsync()
    {
        (string Name, string Expression)[] formats =
        [
            ("amounts", "(i * 1.37).toLocaleString('de-DE', { style: 'currency', currency: 'EUR' })"),
            ("dates", "new Date(1.7e12 + i * 36e5).toLocaleString('en-GB', { timeZone: 'Europe/London' })"),
        ];
        foreach (var (name, expression) in formats)
        {
            var source = $"() => {{ let length = 0; for (let i = 0; i < 10000; i++) length += {expression}.length; return length }}";
            var patient = JailedFunction.Compile(source, options: new() { SyncTimeout = TimeSpan.FromSeconds(2) });
            var time = await MedianAsync(() => patient.InvokeAsync());
            var limited = JailedFunction.Compile(source);
            for (var run = 0; run < 10; run++) await limited.InvokeAsync();
            Report($"10,000 {name} with `toLocaleString`", $"{time / 1000:0} ms, and 10 of 10 calls pass on default limits");
        }
    }

    private static async Task PlatformAsync()
    {
        (string Name, string Expression)[] uses =
        [
            ("`URL`", "new URL('/a?b=1', 'https://c.test').searchParams.get('b')"),
            ("`Buffer`", "Buffer.from('text').toString('base64')"),
            ("`createHmac`", "require('crypto').createHmac('sha256', 'key').update('text').digest('hex')"),
            ("`Response`", "Response.json({ a: 1 }).json()"),
        ];
        foreach (var (name, expression) in uses)
        {
            var function = JailedFunction.Compile($"() => {expression}");
            Report($"A warm call that uses {name}", $"{await MedianAsync(() => function.InvokeAsync()):0} µs");
        }
    }

    private static async Task WorkersAsync()
    {
        await using var pool = new JailWorkerPool(new() { Size = 1 });
        var function = JailedFunction.Compile(Workload.Trivial.Source, options: new() { Workers = pool });
        Report("The trivial call in a warm worker", $"{await MedianAsync(() => function.InvokeAsync(Workload.Trivial.Arguments)):0} µs");
    }

    private static async Task PackagesAsync()
    {
        var packages = new JailPackages(new() { Allowed = ["dayjs", "lodash"] });
        foreach (var (name, use) in new[] { ("dayjs", "('2024-01-31').add(1, 'month').format('YYYY-MM-DD')"), ("lodash@4.18.1", ".chunk([1, 2, 3], 2)") })
        {
            var function = await packages.CompileAsync($"() => require('{name}'){use}");
            Report($"A warm call that uses {name}", $"{await MedianAsync(() => function.InvokeAsync()) / 1000:0.0} ms");
        }
    }
}
