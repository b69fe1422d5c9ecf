namespace Jailed.Benchmarks.Sides;

internal sealed class JailedSide : Side
{
    /// <summary>The default limits, but for the value of this one: a cold process needs over 100 ms for the longest workload. It costs the same at any value.</summary>
    private static readonly JailOptions Options = new() { SyncTimeout = TimeSpan.FromSeconds(2) };

    public override Func<object[], object> Compile(string source)
    {
        var function = JailedFunction.Create(source, options: Options);
        return arguments => function(arguments).GetAwaiter().GetResult();
    }
}
