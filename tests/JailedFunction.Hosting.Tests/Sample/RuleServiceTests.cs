using System.Net;
using System.Text.Json.Nodes;
using RuleService;

namespace Jailed.Hosting.Tests;

public class RuleServiceTests
{
    private const string HalfPrice = """{"total":4.5,"note":"Half price"}""";

    [Fact]
    public async Task Each_tenant_runs_the_rule_that_it_saved_last()
    {
        await using var service = await RunningService.StartAsync();
        await service.SaveAsync("acme", "() => ({ total: 1 })");
        await service.SaveAsync("zeta", "() => ({ total: 1 })");
        await service.QuoteAsync("acme");
        await service.SaveAsync("acme", RunningService.Rule);

        Assert.Equal(HalfPrice, await TextAsync(service.QuoteAsync("acme")));
        Assert.Equal("""{"total":1,"note":null}""", await TextAsync(service.QuoteAsync("zeta")));
    }

    [Fact]
    public async Task One_setting_moves_the_rules_into_workers()
    {
        await using var service = await RunningService.StartAsync("--JailedFunction:Workers:Size=1");
        await service.SaveAsync("stuck", "() => { for (;;); }");
        await service.SaveAsync("acme", RunningService.Rule);

        Assert.Equal("timeout", (string)(await ProblemAsync(service.QuoteAsync("stuck"), HttpStatusCode.UnprocessableEntity))["kind"]);
        Assert.Equal(HalfPrice, await TextAsync(service.QuoteAsync("acme")));
    }

    [Fact]
    public async Task A_refusal_has_every_position_and_keeps_the_old_rule()
    {
        await using var service = await RunningService.StartAsync();
        await service.SaveAsync("acme", RunningService.Rule);
        var problem = await ProblemAsync(service.PutRuleAsync("acme", "order => {\n  catalg.find('tea');\n  return eval('1');\n}"), HttpStatusCode.UnprocessableEntity);

        var diagnostics = problem["diagnostics"].AsArray();
        Assert.Equal([(2, 3, 6), (3, 10, 4)], diagnostics.Select(d => ((int)d["line"], (int)d["column"], (int)d["length"])));
        Assert.Equal("catalog", (string)diagnostics[0]["suggestion"]);
        Assert.Equal(HalfPrice, await TextAsync(service.QuoteAsync("acme")));
    }

    [Theory]
    [InlineData("order => {\n  order.lines[0].quantity = 0;\n}", "script", 2, "read-only")]
    [InlineData("async () => {\n\n  throw new Error(await catalog.find('gold').catch(e => e.message));\n}", "script", 3, "There is no such product.")]
    [InlineData("() => ({ total: 'free' })", "conversion", null, "result.total")]
    [InlineData("() => {}", "conversion", null, "returned nothing")]
    [InlineData("() => { for (;;); }", "timeout", null, "")]
    [InlineData("() => 'x'.repeat(1e8)", "memory", null, "")]
    public async Task A_failed_rule_is_a_problem(string rule, string kind, int? line, string detail)
    {
        await using var service = await RunningService.StartAsync();
        await service.SaveAsync("acme", rule);
        var problem = await ProblemAsync(service.QuoteAsync("acme"), HttpStatusCode.UnprocessableEntity);

        Assert.Equal(kind, (string)problem["kind"]);
        Assert.Contains(detail, (string)problem["detail"]);
        if (line is not null) Assert.Equal(line, (int?)problem["line"]);
    }

    [Fact]
    public async Task A_bad_request_is_a_problem()
    {
        await using var service = await RunningService.StartAsync();
        await ProblemAsync(service.QuoteAsync("nobody"), HttpStatusCode.NotFound);
        await ProblemAsync(service.QuoteAsync("acme", "{"), HttpStatusCode.BadRequest);
        await ProblemAsync(service.QuoteAsync("acme", "{}"), HttpStatusCode.BadRequest);
        await ProblemAsync(service.PutRuleAsync("acme%0A", "() => 1"), HttpStatusCode.NotFound);
        await ProblemAsync(service.PutRuleAsync("acme", ""), HttpStatusCode.UnprocessableEntity);
        await ProblemAsync(service.PutRuleAsync("acme", "() => 1".PadRight(20_001)), HttpStatusCode.UnprocessableEntity);

        // The client waits to be asked for the body, so that it is not cut off while sending.
        service.Client.DefaultRequestHeaders.ExpectContinue = true;
        await ProblemAsync(service.PutRuleAsync("acme", "() => 1".PadRight(300_000)), HttpStatusCode.RequestEntityTooLarge);
    }

    [Fact]
    public async Task Other_tenants_are_served_while_one_loops_without_end()
    {
        // Under these limits the loop outlasts the test, which ends it by hanging up.
        await using var service = await RunningService.StartAsync("--JailedFunction:SyncTimeout=00:05:00", "--JailedFunction:Timeout=00:05:00");
        await service.SaveAsync("stuck", "() => { console.log('looping'); for (;;); }");
        await service.SaveAsync("acme", RunningService.Rule);
        using var hangUp = new CancellationTokenSource();
        var loop = service.QuoteAsync("stuck", token: hangUp.Token);
        Assert.Equal("stuck.js: looping", (await service.Logs.NextAsync()).Text);

        for (var i = 0; i < 20; i++) Assert.Equal(HalfPrice, await TextAsync(service.QuoteAsync("acme")));

        Assert.False(loop.IsCompleted);
        await hangUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => loop);
    }

    [Fact]
    public async Task A_tenant_has_only_so_many_calls_at_once()
    {
        await using var service = await RunningService.StartAsync("--JailedFunction:Timeout=00:05:00");
        await service.SaveAsync("slow", "() => new Promise(done => { console.log('waiting'); setTimeout(done, 200000); })");
        await service.SaveAsync("acme", RunningService.Rule);
        using var hangUp = new CancellationTokenSource();
        var waiting = new List<Task>();
        for (var i = 0; i < RuleApp.MaxRequestsPerTenant; i++)
        {
            waiting.Add(service.QuoteAsync("slow", token: hangUp.Token));
            await service.Logs.NextAsync();
        }

        await ProblemAsync(service.QuoteAsync("slow"), HttpStatusCode.TooManyRequests);
        Assert.Equal(HalfPrice, await TextAsync(service.QuoteAsync("acme")));
        await hangUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(waiting));
    }

    [TypeScriptFact]
    public async Task The_served_declarations_check_the_example_rule()
    {
        await using var service = await RunningService.StartAsync();
        var mistaken = "/** @type {Jailed.Main} */\n// @ts-expect-error\norder => ({ total: order.lines[0].price })";
        await TypeScript.AssertAcceptsAsync(await service.Client.GetStringAsync("/rule.d.ts"), RunningService.Rule, mistaken);
    }

    private static async Task<string> TextAsync(Task<HttpResponseMessage> request) => await (await request).Content.ReadAsStringAsync();

    private static async Task<JsonNode> ProblemAsync(Task<HttpResponseMessage> request, HttpStatusCode status)
    {
        var response = await request;
        Assert.Equal((status, "application/problem+json"), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        return JsonNode.Parse(await response.Content.ReadAsStringAsync());
    }
}
