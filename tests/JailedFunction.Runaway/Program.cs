// Runs scripts that try to break a limit, in a process with a capped heap. It reads one Attempt a line, and answers each with an Ending.
using System.Globalization;
using System.Runtime;
using System.Text.Json;
using Jailed;
using Jailed.Engines;
using Jailed.Runaway;

while (Console.ReadLine() is { } line)
{
    var attempt = JsonSerializer.Deserialize<Attempt>(line);
    Ending ending = null;

    // What earlier attempts have left committed counts against the cap, even when it is free.
    if (GC.GetGCMemoryInfo().TotalCommittedBytes > 64 << 20) GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    var thread = new Thread(() => ending = Run(attempt), attempt.StackKilobytes << 10);
    using (new NeighbourThread(attempt.Neighbour))
    {
        thread.Start();
        thread.Join();
    }

    Console.WriteLine(JsonSerializer.Serialize(ending));
}

static Ending Run(Attempt attempt)
{
    var options = new JailOptions
    {
        SyncTimeout = TimeSpan.FromMilliseconds(attempt.SyncTimeout),
        Timeout = TimeSpan.FromMilliseconds(attempt.Timeout),
        MemoryLimit = attempt.Megabytes << 20,
        MaxSteps = attempt.MaxSteps,
    };
    JailedFunction function;
    try
    {
        function = JailedFunction.Compile(attempt.Source, options: options);
    }
    catch (JailCompileException e)
    {
        return new("compile", e.Diagnostics[0].Message);
    }

    var (cpu, allocated) = (CpuTime(), GC.GetTotalAllocatedBytes());
    var ending = attempt.Entrance == Entrance.RunAsync ? Counted(function) : Uncounted(function);
    return ending with { CpuMilliseconds = (CpuTime() - cpu).TotalMilliseconds, AllocatedBytes = GC.GetTotalAllocatedBytes() - allocated };
}

static TimeSpan CpuTime() => ThreadClock.Time(ThreadClock.Read()) - JitInfo.GetCompilationTime(currentThread: true);

static Ending Counted(JailedFunction function)
{
    var result = function.RunAsync().GetAwaiter().GetResult();
    var ending = result.Ok ? Returned(result.Value) : Failed(result.Error);
    return ending with { ReportedCpuMilliseconds = result.Profile.CpuTime.TotalMilliseconds };
}

static Ending Uncounted(JailedFunction function)
{
    try
    {
        return Returned(function.InvokeAsync().GetAwaiter().GetResult());
    }
    catch (JailException e)
    {
        return Failed(e);
    }
}

static Ending Returned(object value) => new("value", Cut(Convert.ToString(value, CultureInfo.InvariantCulture)));

static Ending Failed(JailException error)
{
    // The capped heap ran out before the limit held.
    var outcome = error.Message.Contains("than the process could give") ? "heap" : (error as JailScriptException)?.Name;
    outcome ??= error.Kind.ToString().ToLowerInvariant();
    return new(outcome, Cut($"{error.Message} {error.InnerException}")) { Limit = (error as JailLimitException)?.Limit };
}

static string Cut(string text) => text[..Math.Min(text.Length, 100_000)];
