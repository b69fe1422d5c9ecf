namespace Jailed.Tests.Workers;

/// <summary>The tests that use workers run one at a time, and most share this pool.</summary>
[CollectionDefinition(Name)]
public sealed class SharedWorkers : IAsyncLifetime, ICollectionFixture<SharedWorkers>
{
    public const string Name = "Workers";

    /// <summary>Two, because a host method may call a jailed function.</summary>
    public JailWorkerPool Pool { get; } = new(new() { Size = 2 });

    public JailOptions Options => new() { SyncTimeout = TimeSpan.FromSeconds(30), Workers = Pool };

    public Task InitializeAsync() => Pool.GetConfinementAsync();

    public Task DisposeAsync() => Pool.DisposeAsync().AsTask();
}
