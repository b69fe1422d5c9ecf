// Runs scripts that try to break a limit, in a process with a capped heap. It reads one Attempt a line, and answers each with an Ending.
using System.Diagnostics;
using System.Text.Json;
using Jailed;
using Jailed.Runaway;

while (Console.ReadLine() is { } line)
{
    var attempt = JsonSerializer.Deserialize<Attempt>(line);
    Ending ending = null;
    var thread = new Thread(() => ending = Run(attempt), attempt.StackKilobytes << 10);
    thread.Start();
    thread.Join();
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
    var clock = Stopwatch.StartNew();
    try
    {
        var result = JailedFunction.Compile(attempt.Source, options: options).RunAsync().GetAwaiter().GetResult();
        var outcome = result.Ok ? "value" : (result.Error as JailScriptException)?.Name ?? result.Error.Kind.ToString().ToLowerInvariant();

        // The capped heap ran out before the limit held, or Jint failed with a .NET exception.
        if (result.Error?.Message.Contains("than the process could give") == true) outcome = "heap";
        var text = result.Ok ? Convert.ToString(result.Value, System.Globalization.CultureInfo.InvariantCulture) : $"{result.Error.Message} {result.Error.InnerException}";
        return new(outcome, text[..Math.Min(text.Length, 100_000)], result.Profile.CpuTime.TotalMilliseconds, result.Profile.AllocatedBytes);
    }
    catch (JailCompileException e)
    {
        return new("compile", e.Diagnostics[0].Message, clock.Elapsed.TotalMilliseconds, 0);
    }
}
