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
}
