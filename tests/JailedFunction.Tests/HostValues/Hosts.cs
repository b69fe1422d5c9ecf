namespace Jailed.Tests.HostValues;

public enum Status
{
    Open,
    Paid,
}

[Flags]
public enum Rights
{
    Read = 1,
    Write = 2,
}

public sealed record Line(string Sku, decimal Price, int Quantity = 1);

public record struct Point(int X, int Y);

public sealed class Address
{
    public string City { get; set; } = "Oslo";
}

public sealed class Order
{
    public int Id { get; init; } = 7;

    public Status Status { get; set; }

    public Address Address { get; set; } = new();

    public List<int> Numbers { get; set; } = [3, 1, 2];

    public Dictionary<string, int> Counts { get; set; } = new() { ["a"] = 1 };

    public void Cancel() => Status = Status.Open;
}

public sealed class Link
{
    public Link Next { get; set; }
}
