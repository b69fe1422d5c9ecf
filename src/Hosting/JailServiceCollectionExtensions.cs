using Jailed.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Jailed;

/// <summary>Adds JailedFunction to a host's services.</summary>
public static class JailServiceCollectionExtensions
{
    private const string LogCategory = "JailedFunction.Script";

    /// <summary>
    /// Registers <see cref="JailedFunctionCache"/>, and a worker pool if the options ask for one. They are checked when the
    /// host starts.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configuration">A section that holds nothing but these options. It is read once.</param>
    /// <returns>A builder, whose <c>Configure</c> sets what configuration cannot.</returns>
    public static OptionsBuilder<JailHostOptions> AddJailedFunctions(this IServiceCollection services, IConfiguration? configuration = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IValidateOptions<JailHostOptions>, HostOptionChecks>());
        services.TryAddSingleton<HostedWorkers>();
        services.AddHostedService(provider => provider.GetRequiredService<HostedWorkers>());
        services.TryAddSingleton(CreateCache);
        var builder = services.AddOptions<JailHostOptions>().ValidateOnStart();
        return configuration is null ? builder : builder.Configure(options => HostConfiguration.Apply(configuration, options));
    }

    private static JailedFunctionCache CreateCache(IServiceProvider services)
    {
        var hosted = services.GetRequiredService<HostedWorkers>();
        var logger = hosted.Functions.Logger ?? services.GetService<ILoggerFactory>()?.CreateLogger(LogCategory);
        return new(hosted.Functions with { Logger = logger }, hosted.Cache);
    }
}
