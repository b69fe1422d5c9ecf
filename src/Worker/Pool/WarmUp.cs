using Jailed.Execution;

namespace Jailed.Workers;

/// <summary>
/// Throwaway calls that load and compile the common paths on both sides, so that a real call's Timeout does not pay for that.
/// </summary>
internal sealed class WarmUp(WorkerFleet fleet)
{
    private const string Source = """
        async (order, json) => {
          let total = 0;
          for (const n of order.numbers.map(n => n * 2)) total += n;
          for (let i = 0; i < 2; i++) total += await twice(i);
          await new Promise(resolve => setTimeout(resolve, 0));
          console.log(`${total}`, order);
          try { null.x; } catch (e) { total += e.message.length; }
          if (!json) throw new Error('warm');
          return { total, text: JSON.stringify({ ...json }), list: [total] };
        }
        """;

    private readonly Lazy<(CompiledFunction, WorkerDispatch)> _function = new(() =>
    {
        var source = new CheckedSource(Source, ["twice"], new() { SyncTimeout = WorkerProcess.Patience });
        return (new(source, HostServices.None), new(fleet, FunctionDefinition.Of(source, HostServices.None)));
    });

    /// <summary>Compiles the host's side, which is best done while a worker starts.</summary>
    public void Prepare() => _ = _function.Value;

    /// <exception cref="JailException">The worker failed.</exception>
    public async Task RunAsync(WorkerProcess worker)
    {
        var (function, dispatch) = _function.Value;
        var globals = function.Globals.Bind(new Dictionary<string, object> { ["twice"] = (int n) => Task.FromResult(2 * n) });
        var order = new { Numbers = new List<int> { 1 } };
        foreach (var json in new[] { null, new Dictionary<string, int> { ["a"] = 1 } })
        {
            var served = new ServedCall(new(function, [order, json], globals, null, WantsProfile: true, default));
            var (outcome, _) = await dispatch.RunOnAsync(worker, served, dispatch.Input(served)).ConfigureAwait(false);
            if (outcome.Failure is not (null or JailScriptException { Message: "warm" })) throw outcome.Failure;
        }
    }
}
