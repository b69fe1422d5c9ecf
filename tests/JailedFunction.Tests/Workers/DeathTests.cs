using System.Collections.Concurrent;

namespace Jailed.Tests.Workers;

[Collection(SharedWorkers.Name)]
public sealed class DeathTests(SharedWorkers workers)
{
    private IReadOnlyList<int> Ids => workers.Pool.Fleet.ProcessIds;

    [Fact]
    public async Task A_death_fails_its_call_with_the_logs_so_far_and_idle_deaths_fail_none()
    {
        await Processes.Until(() => Ids.Count == 2);
        var runs = 0;
        var killAll = () =>
        {
            runs++;
            foreach (var id in Ids) Processes.Kill(id);
        };
        var result = await JailedFunction.Compile("kill => { console.info('a\\nb'); kill(); for (;;); }", null, workers.Options).RunAsync([killAll]);
        Assert.Equal((JailErrorKind.Worker, 1), (result.Error.Kind, runs));
        Assert.Equal([new(JailLogLevel.Info, "a\nb")], result.Logs);

        var one = JailedFunction.Create("() => 1", null, workers.Options);
        Assert.Equal(1.0, await one());
        killAll();
        Assert.Equal(1.0, await one());
    }

    [Fact]
    public async Task The_heap_cap_stops_what_no_other_limit_does()
    {
        var options = workers.Options with { MemoryLimit = 1 << 20, MaxResultSize = 1 << 30 };
        var result = await JailedFunction.Compile("() => Array(4000).fill('x'.repeat(1e5))", null, options).RunAsync();
        Assert.Equal(JailErrorKind.Memory, result.Error.Kind);
        Assert.Contains("heap", result.Error.Message);
    }

    [LinuxFact]
    public async Task A_worker_that_overruns_or_ignores_cancellation_is_killed()
    {
        await using var pool = new JailWorkerPool(new() { Size = 1 });
        using var cancellation = new CancellationTokenSource();
        var frozen = new List<int>();
        var freeze = (bool cancel) =>
        {
            frozen.Add(pool.Fleet.ProcessIds.Single());
            Processes.Freeze(frozen[^1]);
            if (cancel) cancellation.Cancel();
        };
        var options = workers.Options with { Workers = pool };

        var error = await Assert.ThrowsAsync<JailLimitException>(() => JailedFunction.Create("f => f(false)", null, options with { Timeout = TimeSpan.FromSeconds(1) })([freeze]));
        Assert.Equal((JailErrorKind.Timeout, "Timeout"), (error.Kind, error.Limit));
        var stop = await Assert.ThrowsAnyAsync<OperationCanceledException>(() => JailedFunction.Create("f => f(true)", null, options)([freeze], null, cancellation.Token));
        Assert.Equal(cancellation.Token, stop.CancellationToken);
        Assert.Equal([false, false], frozen.Select(Processes.IsRunning));
    }

    [Fact]
    public async Task No_call_is_lost_hung_or_run_twice_while_workers_are_killed_at_random()
    {
        const int Calls = 1000;
        var function = JailedFunction.Compile("async (n, note) => { note(n); await 0; return n + 1 }", null, workers.Options);
        var (random, runs, results) = (new Random(6), new ConcurrentDictionary<int, int>(), new JailResult[Calls]);
        var killsAt = Enumerable.Range(0, 8).ToDictionary(i => (i * 120) + random.Next(120), _ => (Victim: random.Next(2), IsInCall: random.Next(2) == 0));
        void KillIfDue(int n, bool isInCall)
        {
            if (killsAt.TryGetValue(n, out var kill) && kill.IsInCall == isInCall && Ids is { Count: > 0 } ids) Processes.Kill(ids[kill.Victim % ids.Count]);
        }

        var note = (int n) =>
        {
            runs.AddOrUpdate(n, 1, (_, count) => count + 1);
            KillIfDue(n, isInCall: true);
        };
        await Parallel.ForAsync(0, Calls, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (n, token) =>
        {
            KillIfDue(n, isInCall: false);
            results[n] = await function.RunAsync([n, note], null, token);
        }).WaitAsync(2 * Processes.Patience);

        Assert.All(runs.Values, count => Assert.Equal(1, count));
        Assert.All(results, (result, n) => Assert.True(result.Ok ? Equals(result.Value, n + 1.0) && runs.ContainsKey(n) : result.Error is JailWorkerException, result.Error?.Message));
        Assert.InRange(results.Count(result => !result.Ok), 1, killsAt.Count);
    }
}
