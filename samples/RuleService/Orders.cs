namespace RuleService;

internal sealed record Order(IReadOnlyList<OrderLine> Lines, string? Coupon = null);

internal sealed record OrderLine(string Sku, int Quantity);

internal sealed record Product(string Name, decimal Price);

internal sealed record Quote(decimal Total, string? Note = null);
