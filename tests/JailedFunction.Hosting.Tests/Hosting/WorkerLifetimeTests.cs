using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Jailed.Hosting.Tests;

public class WorkerLifetimeTests
{
    [Fact]
    public async Task The_pool_outlasts_the_other_services_and_ends_with_the_host()
    {
        using var host = Hosts.With("{'Workers': {'Size': 1}}", services: services => services.AddHostedService<LastCaller>());
        await host.StartAsync();
        var function = host.Functions().GetOrCompile("() => 1");
        Assert.Equal(1, await function.InvokeAsync<int>());

        await host.StopAsync();
        Assert.Equal(2, host.Services.GetServices<IHostedService>().OfType<LastCaller>().Single().Result);
        await Assert.ThrowsAsync<JailWorkerException>(() => function.InvokeAsync());
    }

    [Fact]
    public async Task Without_a_host_the_pool_ends_with_the_container()
    {
        JailedFunction function;
        using (var services = new ServiceCollection().AddJailedFunctions().Configure(host => host.Workers = new() { Size = 1 }).Services.BuildServiceProvider())
        {
            function = services.GetRequiredService<JailedFunctionCache>().GetOrCompile("() => 1");
        }

        await Assert.ThrowsAsync<JailWorkerException>(() => function.InvokeAsync());
    }

    [Fact]
    public async Task A_pool_that_cannot_start_stops_the_host()
    {
        using var host = Hosts.With("{'Workers': {'DotnetPath': 'no-such-folder/dotnet'}}");
        await Assert.ThrowsAsync<JailWorkerException>(() => host.StartAsync());
    }

    [Fact]
    public async Task A_pool_made_by_code_stays_its_owners()
    {
        await using var pool = new JailWorkerPool(new() { Size = 1 });
        void UsePool(JailHostOptions host) => host.Functions = host.Functions with { Workers = pool };
        using (var twoPools = Hosts.With("{'Workers': {'Size': 1}}", UsePool))
        {
            await Assert.ThrowsAsync<OptionsValidationException>(() => twoPools.StartAsync());
        }

        using var host = Hosts.With(configure: UsePool);
        await host.StartAsync();
        await host.StopAsync();
        Assert.Same(pool, host.Functions().Options.Workers);
        Assert.Equal(1, await host.Functions().GetOrCompile("() => 1").InvokeAsync<int>());
    }

    private sealed class LastCaller(JailedFunctionCache functions) : IHostedService
    {
        public int Result { get; private set; }

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public async Task StopAsync(CancellationToken cancellationToken) => Result = await functions.GetOrCompile("() => 2").InvokeAsync<int>(cancellationToken: cancellationToken);
    }
}
