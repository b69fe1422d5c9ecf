using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace Jailed.Hosting;

/// <summary>Says which part of a configuration section fills which options.</summary>
internal static class HostConfiguration
{
    private const string Permissions = nameof(JailOptions.Permissions);
    private const string Cache = nameof(JailHostOptions.Cache);
    private const string Workers = nameof(JailHostOptions.Workers);

    /// <exception cref="OptionsValidationException">It lists every key at fault.</exception>
    public static void Apply(IConfiguration configuration, JailHostOptions host)
    {
        var reader = new SectionReader();
        var functions = reader.Read(configuration, host.Functions, options => options with { }, CheckDraft, Permissions, Cache, Workers);
        var permissions =
            reader.Read(configuration.GetSection(Permissions), functions.Permissions, options => options with { }, CheckDraft);
        host.Functions = functions with { Permissions = permissions };
        host.Cache = reader.Read(configuration.GetSection(Cache), host.Cache, options => options with { }, HostOptionChecks.Check);
        var sections = configuration.GetChildren();
        if (sections.FirstOrDefault(entry => entry.Key.Equals(Workers, StringComparison.OrdinalIgnoreCase)) is { } workers)
        {
            // Configuration cannot tell {} from null, and a wrong guess would run functions in process.
            if (string.IsNullOrEmpty(workers.Value) && !workers.GetChildren().Any())
            {
                reader.Failures.Add($"{workers.Path} is empty. Give it a Size, or remove it to run in process.");
            }

            // The pool checks its own options, when HostedWorkers makes it.
            host.Workers = reader.Read(workers, host.Workers ?? new(), options => options with { }, _ => { });
        }

        if (reader.Failures.Count > 0) throw new OptionsValidationException(Options.DefaultName, typeof(JailHostOptions), reader.Failures);
    }

    private static void CheckDraft(JailOptions draft) => HostOptionChecks.Check(draft with { Permissions = JailPermissions.None });

    /// <summary>Checking permissions calls their handler, which is for the final ones only.</summary>
    private static void CheckDraft(JailPermissions draft) =>
        HostOptionChecks.Check(new JailOptions { Permissions = draft with { HttpHandler = null } });
}
