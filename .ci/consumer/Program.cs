using System.Runtime.CompilerServices;
using Jailed;

const string Source = "async o => o.a + o.b";
object[] input = [new { A = 2, B = 3 }];
try
{
    var inProcess = await JailedFunction.Create(Source)(input);
    await using var pool = new JailWorkerPool(new() { Size = 1 });
    var inWorker = await JailedFunction.Create(Source, options: new() { Workers = pool })(input);
    Console.Write($"{inProcess} {inWorker} {new Jint.Engine().Evaluate("2 + 3")} {await pool.GetConfinementAsync()}");
}
catch (NotSupportedException e)
{
    Console.Write(e.Message);
}

internal static class Greeting
{
    // A worker's output is its pipe to the host, so it fails if any of the application runs in it.
    [ModuleInitializer]
    public static void Write() => Console.Write("Started: ");
}
