using Jailed;

namespace RuleService;

/// <summary>A rule is a function from an <see cref="Order"/> to a <see cref="Quote"/>, which may use the <see cref="Catalog"/>.</summary>
internal static class RuleEndpoints
{
    private static readonly string[] GlobalNames = ["catalog"];

    public static async Task<IResult> SaveAsync(string tenant, HttpRequest request, RuleStore store, JailedFunctionCache functions, CancellationToken aborted)
    {
        using var body = new StreamReader(request.Body);
        var source = await body.ReadToEndAsync(aborted);
        if (JailedFunction.Check(source, GlobalNames, functions.Options) is { Count: > 0 } diagnostics) return RuleProblems.Refused(diagnostics);
        return store.TrySave(tenant, source) ? Results.NoContent() : RuleProblems.StoreIsFull();
    }

    public static async Task<IResult> QuoteAsync(string tenant, Order order, RuleStore store, JailedFunctionCache functions, Catalog catalog, CancellationToken aborted)
    {
        if (store.Find(tenant) is not { } source) return RuleProblems.NoRule();
        try
        {
            // The file name tells whose rule wrote a line of the log.
            var rule = functions.GetOrCompile(source, GlobalNames, options => options with { FileName = $"{tenant}.js" });
            return await rule.InvokeAsync<Quote?>([order], new { catalog }, aborted) is { } quote ? Results.Ok(quote) : RuleProblems.NoQuote();
        }
        catch (JailException error)
        {
            return RuleProblems.Failed(error);
        }
    }

    public static IResult Declarations(JailedFunctionCache functions) =>
        Results.Text(JailDeclarations.Generate(GlobalNames, new { catalog = typeof(Catalog) }, [typeof(Order)], typeof(Quote), functions.Options));
}
