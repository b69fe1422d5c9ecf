using System.Reflection;
using Jailed.Tests.Permissions;
using Jailed.Tests.Workers;

namespace Jailed.Tests.Limits;

/// <summary>Every numeric option, found by reflection, at the ends of its range, in process and in a worker.</summary>
[Collection(SharedWorkers.Name)]
public sealed class ExtremeOptionTests(SharedWorkers workers)
{
    /// <summary>It uses something that each option limits.</summary>
    private const string Source = """
        async (order, later, each, path) => {
          const fs = require('fs'), { id, ...rest } = { ...order };
          fs.writeFileSync(path, 'ab');
          console.log(order, 'x'.repeat(2000));
          await new Promise(resolve => setTimeout(resolve, 1));
          let sum = (await later()) + JSON.parse('[1]')[0] + Math.floor(Math.random()) + /(a+)b/.exec(fs.readFileSync(path, 'utf8')).length;
          each(n => { sum += n });
          for (const n of rest.items) sum += (function twice() { return 2 * n })();
          return [sum];
        }
        """;

    private static readonly Dictionary<string, object> Largest = new() { ["MaxNestingDepth"] = 224, ["MaxReadSize"] = 1 << 29 };

    /// <summary>The least value that is accepted, and how the call ends with it.</summary>
    private static readonly Dictionary<string, (object Value, string Ending)> Smallest = new()
    {
        ["Timeout"] = (TimeSpan.FromTicks(1), "Timeout"),
        ["SyncTimeout"] = (TimeSpan.FromTicks(1), "SyncTimeout"),
        ["MemoryLimit"] = (1L << 20, "17"),
        ["MaxSteps"] = (1L, "MaxSteps"),
        ["MaxCallDepth"] = (1, "MaxCallDepth"),
        ["MaxSourceLength"] = (1, "Compile"),
        ["MaxNestingDepth"] = (1, "Compile"),
        ["MaxResultSize"] = (1L, "MaxResultSize"),
        ["MaxLogLength"] = (0, "17"),
        ["MaxTimers"] = (0, "MaxTimers"),
        ["MaxPendingHostCalls"] = (0, "MaxPendingHostCalls"),
        ["RandomSeed"] = (int.MinValue, "17"),
        ["MaxReadSize"] = (1, "MaxReadSize"),
        ["MaxWriteSize"] = (0L, "MaxWriteSize"),
    };

    public static TheoryData<string> Names => [.. NumericOptions.Select(option => option.Name)];

    private static IEnumerable<PropertyInfo> NumericOptions => typeof(JailOptions).GetProperties()
        .Concat(typeof(JailPermissions).GetProperties())
        .Where(option => TypeOf(option).GetField("MaxValue") is not null);

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_largest_value_limits_nothing(string name) =>
        Assert.Equal(["17", "17"], await RunInBothModes((name, LargestOf(name))));

    [Fact]
    public async Task All_may_be_at_their_largest_at_once() =>
        Assert.Equal(["17", "17"], await RunInBothModes([.. NumericOptions.Select(option => (option.Name, LargestOf(option.Name)))]));

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_smallest_value_is_held(string name) =>
        Assert.Equal([Smallest[name].Ending, Smallest[name].Ending], await RunInBothModes((name, Smallest[name].Value)));

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_value_out_of_range_is_refused_by_name(string name)
    {
        var outOfRange = new List<object> { Bound(name, "MinValue"), Bound(name, "MaxValue") }.Except([Smallest[name].Value, LargestOf(name)]);
        foreach (var value in outOfRange)
        {
            Assert.Contains(name, (await Assert.ThrowsAnyAsync<ArgumentException>(() => RunInBothModes((name, value)))).Message);
        }
    }

    [Fact]
    public async Task A_pool_works_at_the_ends_of_its_ranges()
    {
        foreach (var (queue, calls) in new[] { (0, 1), (int.MaxValue, int.MaxValue) })
        {
            await using var pool = new JailWorkerPool(new() { Size = 1, MaxQueueLength = queue, MaxCallsPerWorker = calls });
            var one = JailedFunction.Create("() => 1", null, workers.Options with { Workers = pool });
            Assert.Equal([1.0, 1.0], [await one(), await one()]);
        }
    }

    private static Type TypeOf(PropertyInfo option) => Nullable.GetUnderlyingType(option.PropertyType) ?? option.PropertyType;

    private static PropertyInfo Find(string name) => NumericOptions.Single(option => option.Name == name);

    private static object Bound(string name, string field) => TypeOf(Find(name)).GetField(field).GetValue(null);

    private static object LargestOf(string name) => Largest.GetValueOrDefault(name) ?? Bound(name, "MaxValue");

    private static async Task<string> Run(JailOptions options, string path)
    {
        var later = async (CancellationToken token) =>
        {
            await Task.Delay(options.MaxPendingHostCalls == 0 ? Timeout.Infinite : 1, token);
            return 3;
        };
        var each = (Action<int> add) => add(5);
        try
        {
            var function = JailedFunction.Compile(Source, null, options);
            var sums = await function.InvokeAsync<int[]>([new { Id = 7, Items = new List<int> { 1, 2 } }, later, each, path]);
            return $"{Assert.Single(sums)}";
        }
        catch (JailException e)
        {
            return e is JailLimitException limit ? limit.Limit : e is JailCompileException ? "Compile" : e.ToString();
        }
    }

    private async Task<string[]> RunInBothModes(params (string Name, object Value)[] settings)
    {
        using var folder = new TempFolder();
        var options = workers.Options with { Permissions = new() { ReadFolders = [folder.Root], WriteFolders = [folder.Root] } };
        foreach (var (name, value) in settings)
        {
            Find(name).SetValue(Find(name).DeclaringType == typeof(JailOptions) ? options : options.Permissions, value);
        }

        return [await Run(options with { Workers = null }, folder["file"]), await Run(options, folder["file"])];
    }
}
