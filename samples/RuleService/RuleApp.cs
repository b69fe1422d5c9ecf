using System.Threading.RateLimiting;
using Jailed;

namespace RuleService;

/// <summary>Puts the service together.</summary>
public static class RuleApp
{
    public const int MaxRequestsPerTenant = 4;

    private const int MaxBodySize = 256 << 10;
    private const string PerTenant = "tenant";

    public static WebApplication Build(WebApplicationBuilder builder)
    {
        builder.Services.AddJailedFunctions(builder.Configuration.GetRequiredSection("JailedFunction"));
        builder.Services.AddSingleton<RuleStore>().AddSingleton<Catalog>().AddProblemDetails();
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.RespectNullableAnnotations = true;
            json.SerializerOptions.RespectRequiredConstructorParameters = true;
        });
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = MaxBodySize);

        // The jail bounds each call. How many calls one tenant has at once is for the host to bound.
        builder.Services.AddRateLimiter(limiter =>
        {
            limiter.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limiter.AddPolicy(PerTenant, http => RateLimitPartition.GetConcurrencyLimiter(
                http.GetRouteValue("tenant") as string, _ => new() { PermitLimit = MaxRequestsPerTenant }));
        });

        var app = builder.Build();
        app.UseExceptionHandler(new ExceptionHandlerOptions
        {
            StatusCodeSelector = error => (error as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status500InternalServerError,
        });
        app.UseStatusCodePages();
        app.UseRateLimiter();

        // A real service takes the tenant from the caller's identity, not from the path.
        var tenant = app.MapGroup(@"/tenants/{tenant:regex(^[a-z0-9-]+\z):maxlength(40)}").RequireRateLimiting(PerTenant);
        tenant.MapPut("/rule", RuleEndpoints.SaveAsync);
        tenant.MapPost("/quotes", RuleEndpoints.QuoteAsync);
        app.MapGet("/rule.d.ts", RuleEndpoints.Declarations);
        return app;
    }
}
