using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;
using RuleService;

namespace Jailed.Hosting.Tests;

/// <summary>The sample on a free loopback port, with its own appsettings.json and a command line on top.</summary>
internal sealed class RunningService(WebApplication app, RecordedLogs logs) : IAsyncDisposable
{
    public const string Order = """{"lines": [{"sku": "tea", "quantity": 2}, {"sku": "cup", "quantity": 1}], "coupon": "HALF"}""";

    public static string Rule { get; } = File.ReadAllText(Path.Join(AppContext.BaseDirectory, "rule.js"));

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(app.Urls.Single()) };

    public RecordedLogs Logs => logs;

    public static async Task<RunningService> StartAsync(params string[] args)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, Args = ["--urls=http://127.0.0.1:0", .. args] });
        var logs = new RecordedLogs();
        builder.Logging.ClearProviders().AddProvider(logs);
        var app = RuleApp.Build(builder);
        await app.StartAsync();
        return new(app, logs);
    }

    public Task<HttpResponseMessage> PutRuleAsync(string tenant, string source) => Client.PutAsync($"/tenants/{tenant}/rule", new StringContent(source));

    public async Task SaveAsync(string tenant, string source) => Assert.Equal(HttpStatusCode.NoContent, (await PutRuleAsync(tenant, source)).StatusCode);

    public Task<HttpResponseMessage> QuoteAsync(string tenant, string order = Order, CancellationToken token = default) =>
        Client.PostAsync($"/tenants/{tenant}/quotes", new StringContent(order, Encoding.UTF8, "application/json"), token);

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
    }
}
