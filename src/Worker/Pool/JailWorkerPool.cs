using Jailed.Workers;

namespace Jailed;

/// <summary>
/// Warm child processes for <see cref="JailOptions.Workers"/>, each running one call at a time. Any number of
/// functions and threads may share a pool. No worker outlives the process that made it.
/// </summary>
public sealed class JailWorkerPool : IAsyncDisposable
{
    /// <summary>Starts the workers in the background. Calls that come sooner wait for them.</summary>
    /// <param name="options">The pool's size, queue, recycling and confinement.</param>
    /// <exception cref="JailWorkerException">There is no program that could run a worker.</exception>
    /// <exception cref="NotSupportedException">The application was published with Native AOT, or fully trimmed.</exception>
    /// <exception cref="ArgumentException">An option is not valid.</exception>
    public JailWorkerPool(JailWorkerPoolOptions? options = null)
    {
        RuntimeSupport.Require();
        options ??= new();
        options.Validate();
        Fleet = new(options, WorkerLauncher.For(options.DotnetPath));
        _ = Fleet.Fill();
    }

    internal WorkerFleet Fleet { get; }

    /// <summary>Waits until a worker is ready, and tells how it is confined.</summary>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <exception cref="JailWorkerException">
    /// No worker can start, or none with the required confinement, or the pool was disposed.
    /// </exception>
    public Task<JailConfinement> GetConfinementAsync(CancellationToken cancellationToken = default) =>
        Fleet.Fill().WaitAsync(cancellationToken);

    /// <summary>
    /// Kills every worker and waits until all are gone. Running, waiting and later calls fail with a
    /// <see cref="JailWorkerException"/>.
    /// </summary>
    public ValueTask DisposeAsync() => new(Fleet.DisposeAsync());
}
