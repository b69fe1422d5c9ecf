using System.Globalization;
using Jailed.Tests.Permissions;
using Jailed.Workers;

namespace Jailed.Tests.Workers;

[Collection(SharedWorkers.Name)]
public sealed class PoolTests(SharedWorkers workers)
{
    [Fact]
    public void Bad_options_are_named()
    {
        JailWorkerPoolOptions[] bad = [new() { Size = 0 }, new() { MaxQueueLength = -1 }, new() { MaxCallsPerWorker = 0 }, new() { RequiredConfinement = (JailConfinement)8 }, new() { DotnetPath = "" }];
        Assert.Equal(
            ["Size", "MaxQueueLength", "MaxCallsPerWorker", "RequiredConfinement", "DotnetPath"],
            bad.Select(options => Assert.Throws<ArgumentException>(() => new JailWorkerPool(options)).Message.Split('.', ' ')[1]));
    }

    [Fact]
    public void A_missing_program_is_reported_at_once()
    {
        using var folder = new TempFolder();
        Assert.Contains(folder["dotnet"], Assert.Throws<JailWorkerException>(() => new JailWorkerPool(new() { DotnetPath = folder["dotnet"] })).Message);
    }

    [UnixTheory]
    [InlineData("echo 'No framework.' >&2; exit 3", "exit code 3. It said: No framework.")]
    [InlineData("echo 'Hello, world'; read line", "length is out of range")]
    [InlineData(@"printf '\21\0\0\0\1\0\0\0\0\0\0\0\0\1\0\0\0\7\0\0\0'; read line", "another version")]
    [InlineData(@"printf '\21\0\0\0\1\0\0\0\0\0\0\0\0\3\0\0\0\5\0\0\0'; read line", "lacks Landlock")]
    public async Task A_worker_that_cannot_serve_fails_calls_with_the_reason(string script, string reason)
    {
        using var folder = new TempFolder();
        var program = folder.Write("dotnet", $"#!/bin/sh\n{script}\n");
        if (!OperatingSystem.IsWindows()) File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        await using var pool = new JailWorkerPool(new() { Size = 2, DotnetPath = program, RequiredConfinement = JailConfinement.Full });
        Assert.Contains(reason, (await Assert.ThrowsAsync<JailWorkerException>(() => pool.GetConfinementAsync())).Message);
        Assert.Contains(reason, (await JailedFunction.Compile("() => 1", null, new() { Workers = pool }).RunAsync()).Error.Message);
    }

    [Fact]
    public async Task The_queue_is_bounded_and_waiting_is_not_the_scripts_time_and_disposal_ends_all()
    {
        await using var pool = new JailWorkerPool(new() { Size = 1, MaxQueueLength = 2 });
        var options = workers.Options with { Workers = pool };
        var (hold, quick) = (JailedFunction.Create("task => task", null, options), JailedFunction.Create("() => 1", null, options with { Timeout = TimeSpan.FromSeconds(1) }));
        await pool.GetConfinementAsync();
        var gate = new TaskCompletionSource<int>();
        using var cancellation = new CancellationTokenSource();
        var (holder, cancelled, queued) = (hold([gate.Task]), quick(null, null, cancellation.Token), quick());
        Assert.Contains("MaxQueueLength of 2", (await Assert.ThrowsAsync<JailWorkerException>(() => quick())).Message);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        await Task.Delay(TimeSpan.FromSeconds(1.1));
        gate.SetResult(7);
        Assert.Equal([7.0, 1.0], await Task.WhenAll(holder, queued));

        var id = Assert.Single(pool.Fleet.ProcessIds);
        var (running, waiting) = (hold([new TaskCompletionSource().Task]), quick());
        await pool.DisposeAsync();
        Assert.False(Processes.IsRunning(id));
        foreach (var call in new[] { running, waiting, quick() }) Assert.Contains("disposed", (await Assert.ThrowsAsync<JailWorkerException>(() => call)).Message);
    }

    [Fact]
    public async Task Recycling_after_one_call_gives_each_its_own_process_and_keeps_a_spare()
    {
        var confinement = await workers.Pool.GetConfinementAsync();
        await using var pool = new JailWorkerPool(new() { Size = 1, MaxCallsPerWorker = 1, RequiredConfinement = confinement });
        var function = JailedFunction.Create("() => 1", null, workers.Options with { Workers = pool });
        for (var call = 0; call < 2; call++)
        {
            await Processes.Until(() => pool.Fleet.ProcessIds.Count == 2);
            var before = pool.Fleet.ProcessIds;
            await function();
            var used = Assert.Single(before.Except(pool.Fleet.ProcessIds));
            await Processes.Until(() => !Processes.IsRunning(used));
        }
    }

    [Fact]
    public async Task A_spare_does_not_let_more_calls_run_than_Size()
    {
        await using var pool = new JailWorkerPool(new() { Size = 1, MaxCallsPerWorker = 1, MaxQueueLength = 0 });
        var hold = JailedFunction.Create("task => task", null, workers.Options with { Workers = pool });
        await Processes.Until(() => pool.Fleet.ProcessIds.Count == 2);
        var gate = new TaskCompletionSource<int>();
        var holder = hold([gate.Task]);
        Assert.Contains("busy", (await Assert.ThrowsAsync<JailWorkerException>(() => hold([1]))).Message);
        gate.SetResult(7);
        Assert.Equal([7.0, 1.0], [await holder, await hold([1])]);
    }

    [Fact]
    public async Task A_worker_forgets_functions_when_it_has_too_many()
    {
        var modules = new Dictionary<string, string> { ["m"] = "module.exports = 1" };
        var functions = Enumerable.Range(0, CachedFunctions.MaxFunctions + 2).Select(n => JailedFunction.Compile($"() => {n} * require('m')", null, workers.Options with { Modules = modules })).ToList();
        foreach (var n in Enumerable.Range(0, functions.Count).Append(0)) Assert.Equal(n, await functions[n].InvokeAsync<int>());
    }

    [LinuxFact]
    public async Task A_busy_worker_does_not_outlive_a_killed_host()
    {
        using var host = Processes.StartProbe("host");
        var worker = int.Parse(await host.StandardOutput.ReadLineAsync().WaitAsync(Processes.Patience), CultureInfo.InvariantCulture);
        Assert.True(Processes.IsRunning(worker));
        host.Kill();
        await Processes.Until(() => !Processes.IsRunning(worker));
    }
}
