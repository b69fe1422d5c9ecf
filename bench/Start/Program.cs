// Measures fresh processes. Its argument is the jailed tool. With the name of a part, it is one of those processes.
using System.Diagnostics;
using System.Globalization;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is not [var argument]) throw new ArgumentException("Give the path of the jailed tool.");
if (FreshProcess.Run(argument) is { } result)
{
    Console.Write(result);
    return;
}

var self = Environment.ProcessPath;
var source = Path.GetTempFileName();
File.WriteAllText(source, FreshProcess.Add);
string[] tool = [argument, "run", source, "--args", "[2, 3]"];
Console.WriteLine("| Measure | Result |\n| --- | --- |");
ReportWhole("An empty program", [self, "empty"]);
ReportWhole("A process on plain Jint, to its first result", [self, "jint"]);
ReportWhole("A process on JailedFunction, to its first result", [self, "jailed"]);
ReportWhole("`jailed run`", tool);
ReportWhole("`jailed run --isolated`", [.. tool, "--isolated"]);
File.Delete(source);
Report("A process for each call, one call after another", Enumerable.Range(0, 5).Select(_ => Figure("each")));
Report("The same when the spare is ready", Enumerable.Range(0, 5).Select(_ => Figure("spare")));
Report("The CPU time of a report on 20,000 records, warm", Enumerable.Range(0, 3).Select(_ => Figure("warm")));
Report("Its slowest call in a fresh process", Enumerable.Range(0, 15).Select(_ => Figure("cold")));

double Figure(string part) => double.Parse(Execute([self, part]), CultureInfo.InvariantCulture);

static void ReportWhole(string measure, string[] command) => Report(measure, Enumerable.Range(0, 15).Select(_ =>
{
    var start = Stopwatch.GetTimestamp();
    if (Execute(command).Trim() != "5") throw new InvalidOperationException($"{measure} gave a wrong result.");
    return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
}));

static void Report(string measure, IEnumerable<double> milliseconds)
{
    var samples = milliseconds.Order().ToList();
    Console.WriteLine($"| {measure} | {samples[samples.Count / 2]:0} ms, at worst {samples[^1]:0} |");
}

static string Execute(string[] command)
{
    using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true });
    var output = process.StandardOutput.ReadToEnd();
    process.WaitForExit();
    return output;
}
