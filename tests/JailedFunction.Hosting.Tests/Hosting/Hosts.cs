using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Jailed.Hosting.Tests;

internal static class Hosts
{
    /// <summary>A host whose section "Jail" is <paramref name="json"/>, which may use single quotes.</summary>
    public static IHost With(string json = "{}", Action<JailHostOptions> configure = null, Action<IServiceCollection> services = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Configuration.AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes($"{{'Jail': {json}}}".Replace('\'', '"'))));
        services?.Invoke(builder.Services);
        builder.Services.AddJailedFunctions(builder.Configuration.GetSection("Jail")).Configure(configure ?? (_ => { }));
        return builder.Build();
    }

    public static JailedFunctionCache Functions(this IHost host) => host.Services.GetRequiredService<JailedFunctionCache>();
}
