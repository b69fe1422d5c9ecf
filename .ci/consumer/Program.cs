using Jailed;

const string Source = "async (a, b) => a + b";
await using var pool = new JailWorkerPool(new() { Size = 1 });
var inProcess = await JailedFunction.Create(Source)([2, 3]);
var inWorker = await JailedFunction.Create(Source, options: new() { Workers = pool })([2, 3]);
Console.WriteLine($"{inProcess} {inWorker}");
