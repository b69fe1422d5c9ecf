using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Jailed.Hosting;

/// <summary>
/// Owns the configured pool. It is ready before any hosted service starts, and ends after the last has stopped, so that
/// requests can drain.
/// </summary>
internal sealed class HostedWorkers : IHostedLifecycleService, IAsyncDisposable, IDisposable
{
    private readonly JailWorkerPool? _pool;

    /// <param name="options">The check at start reads the monitor too. <c>IOptions</c> would build the options a second time.</param>
    public HostedWorkers(IOptionsMonitor<JailHostOptions> options)
    {
        var host = options.CurrentValue;
        (Functions, Cache) = (host.Functions, host.Cache);
        if (host.Workers is null) return;
        try
        {
            _pool = new(host.Workers);
            Functions = Functions with { Workers = _pool };
        }
        catch (ArgumentException e)
        {
            throw new OptionsValidationException(
                Options.DefaultName, typeof(JailHostOptions), [$"{nameof(host.Workers)} is not valid: {e.Message}"]);
        }
    }

    /// <summary>The host's options for functions, with the pool if there is one.</summary>
    public JailOptions Functions { get; }

    public JailCacheOptions Cache { get; }

    public Task StartingAsync(CancellationToken cancellationToken) => _pool?.GetConfinementAsync(cancellationToken) ?? Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => DisposeAsync().AsTask();

    public ValueTask DisposeAsync() => _pool?.DisposeAsync() ?? default;

    // A container that is disposed synchronously throws for a service that has only DisposeAsync.
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();
}
