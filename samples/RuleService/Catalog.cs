using Jailed;

namespace RuleService;

/// <summary>The host's service. It is passed as a global, so a rule can call its public methods.</summary>
internal sealed class Catalog
{
    private readonly Dictionary<string, Product> _products = new()
    {
        ["tea"] = new("Green tea", 2.5m),
        ["cup"] = new("Cup", 4m),
        ["pot"] = new("Teapot", 30m),
    };

    /// <summary>A rule sees a promise, as it would for a query to a database.</summary>
    public Task<Product> Find(string sku) =>
        _products.TryGetValue(sku, out var product) ? Task.FromResult(product) : Task.FromException<Product>(new ScriptVisibleException("There is no such product."));
}
