using System.Globalization;
using Jailed;
using Jailed.WorkerProbe;
using Jailed.Workers;

// The worker tests run this, for what needs a process of its own.
switch (args)
{
    case ["confined" or "free", var folder, var port]:
        var attempts = new Attempts(folder, int.Parse(port, CultureInfo.InvariantCulture));

        // A worker may read its own libraries. This program's are beside it.
        var confinement = args[0] == "free" ? JailConfinement.None : Confiner.Enter([AppContext.BaseDirectory]);
        using (var output = new StreamWriter(StandardPipes.Output()))
        {
            output.WriteLine(confinement);
            attempts.Report(output);
        }

        break;
    case ["host"]:
        var pool = new JailWorkerPool(new() { Size = 1 });
        var options = new JailOptions { Workers = pool, SyncTimeout = TimeSpan.FromMinutes(1) };
        await JailedFunction.Create("started => { started(); for (;;); }", null, options)([() => Console.WriteLine(pool.Fleet.ProcessIds[0])]);
        break;
    case ["surroundings", var zone, var culture]:
        await using (var workers = new JailWorkerPool(new() { Size = 1 }))
        {
            var local = new JailOptions { TimeZone = TimeZoneInfo.FindSystemTimeZoneById(zone), Culture = CultureInfo.GetCultureInfo(culture) };
            foreach (var mode in new[] { local, local with { Workers = workers } })
            {
                Console.WriteLine(await JailedFunction.Compile("() => new Date(0).getTimezoneOffset()", null, mode).InvokeAsync<int>());
            }

            Console.WriteLine(string.Join(' ', LoadedIcu.Of(workers.Fleet.ProcessIds[0]).Select(Path.GetDirectoryName).Distinct()));
        }

        break;
    case ["both modes", var first, var script]:
        await using (var workers = new JailWorkerPool(new() { Size = 1 }))
        {
            var logged = new JailOptions { Logger = new ConsoleLogger(), SyncTimeout = TimeSpan.FromSeconds(20) };
            foreach (var isLocal in new[] { first == "local", first != "local" })
            {
                Console.WriteLine(await JailedFunction.Create(script, null, logged with { Workers = isLocal ? null : workers })());
            }
        }

        break;
    case ["first call", var script]:
        Console.WriteLine((await JailedFunction.Compile(script).RunAsync()).Error?.Kind);
        break;
    case ["modules first"]:
        var modules = new Dictionary<string, string> { ["m"] = "module.exports = 1" };
        Console.WriteLine(await JailedFunction.Create("() => require('m')", null, new() { Modules = modules })());
        break;
    case ["reflection"]:
        Console.WriteLine(System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported);
        var small = new JailOptions { MemoryLimit = 4 << 20, SyncTimeout = TimeSpan.FromSeconds(20), Timeout = TimeSpan.FromSeconds(30) };
        var apply = (Func<int, int> change) => change(3);
        var order = new { Count = 2, Price = 1.5m, Apply = apply };
        Console.WriteLine(await JailedFunction.Create("o => `${o.count * o.price} ${o.apply(n => n + 1)}`", null, small)([order]));
        foreach (var holder in new[] { "a.push({ i })", "m.set(i, [i])", "w.set(a[i % 99] ??= {}, [w.get(a[i % 99])])", "[i]" })
        {
            var source = $"() => {{ const a = [], m = new Map(), w = new WeakMap(); for (let i = 0; i < 2e5; i++) {holder} }}";
            Console.WriteLine((await JailedFunction.Compile(source, null, small).RunAsync()).Error?.Kind.ToString() ?? "Ok");
        }

        break;
    case ["cap", .. var megabytes]:
        foreach (var cap in megabytes)
        {
            HeapCap.Set(long.Parse(cap, CultureInfo.InvariantCulture) << 20);
            Console.WriteLine(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20);
        }

        break;
    case ["collector"]:
        while (GC.CollectionCount(0) < 4) GC.KeepAlive(new byte[1000]);
        Console.WriteLine(Math.Round(GC.GetTotalAllocatedBytes() / 4.0 / (1 << 20)));
        Console.WriteLine(GC.GetConfigurationVariables()["ConcurrentGC"]);
        break;
}
