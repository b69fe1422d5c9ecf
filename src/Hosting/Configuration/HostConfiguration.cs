using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace Jailed.Hosting;

/// <summary>Says which part of a configuration section fills which options.</summary>
internal static class HostConfiguration
{
    private const string Permissions = nameof(JailOptions.Permissions);
    private const string Cache = nameof(JailHostOptions.Cache);

    /// <exception cref="OptionsValidationException">It lists every key at fault.</exception>
    public static void Apply(IConfiguration configuration, JailHostOptions host)
    {
        var reader = new SectionReader();
        var functions = reader.Read(configuration, host.Functions, options => options with { }, HostOptionChecks.Check, Permissions, Cache);
        var permissions = reader.Read(
            configuration.GetSection(Permissions), functions.Permissions, options => options with { }, options => HostOptionChecks.Check(new JailOptions { Permissions = options }));
        host.Functions = functions with { Permissions = permissions };
        host.Cache = reader.Read(configuration.GetSection(Cache), host.Cache, options => options with { }, HostOptionChecks.Check);
        if (reader.Failures.Count > 0) throw new OptionsValidationException(Options.DefaultName, typeof(JailHostOptions), reader.Failures);
    }
}
