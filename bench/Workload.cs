namespace Jailed.Benchmarks;

/// <summary>A function and its input. Each gives a number or a string, so that all sides can be compared.</summary>
public sealed record Workload(string Name, string Source, params object[] Arguments)
{
    public static readonly Workload Trivial = new("trivial call", "async (a, b) => a + b", 2, 3);

    /// <summary>Twenty lines, which also makes it the input for compiling.</summary>
    public static readonly Workload Pricing = new(
        "pricing rule",
        """
        async cart => {
          let subtotal = 0;
          let units = 0;
          for (const item of cart.items) {
            const free = item.sku === 'mug' ? Math.floor(item.quantity / 3) : 0;
            subtotal += Math.round(item.price * 100) * (item.quantity - free);
            units += item.quantity;
          }
          let discount = 0;
          if (cart.tier === 'gold') {
            discount = Math.round(subtotal * 0.1);
          } else if (units >= 10) {
            discount = Math.round(subtotal * 0.05);
          }
          const net = subtotal - discount;
          const shipping = net >= 5000 ? 0 : 490;
          const tax = Math.round((net + shipping) * 0.19);
          const total = (net + shipping + tax) / 100;
          return `${total.toFixed(2)} for ${units} units`;
        }
        """,
        new Cart("gold", [new("mug", 8.5, 4), new("beans", 14.99, 2), new("filter", 3.2, 1), new("kettle", 39, 1), new("spoon", 1.1, 6)]));

    public static readonly Workload[] All =
    [
        Trivial,
        Pricing,
        new("numeric loop", "function (n) { var sum = 0; for (var i = 0; i < n; i++) sum = (sum + i * i) % 1000003; return sum }", 100_000),
        new("recursion", "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) }", 20),
        new(
            "array pipeline",
            """
            async n => Array.from({ length: n }, (_, i) => ({ id: i, score: i * 37 % 101 }))
              .filter(row => row.score > 20).map(row => row.score * 2).sort((a, b) => a - b).reduce((sum, x) => sum + x, 0)
            """,
            2000),
        new(
            "string building",
            """
            function (n) {
              var text = '';
              for (var i = 0; i < n; i++) text += '<li>' + ('item ' + i).toUpperCase() + '</li>';
              return text.split('</li>').join(',').replace(/ITEM/g, 'x').length;
            }
            """,
            2000),
        new(
            "JSON in and out",
            "function (text) { var rows = JSON.parse(text); rows.forEach(function (row) { row.total = row.price * row.quantity }); return JSON.stringify(rows).length }",
            System.Text.Json.JsonSerializer.Serialize(Items(500))),
        new("100,000 host records", "async rows => { let sum = 0; for (const row of rows) sum += row.quantity; return sum }", Items(100_000)),
        new(
            "100 awaited host calls",
            "async load => { let sum = 0; for (let i = 0; i < 100; i++) sum += await load(i); return sum }",
            (Func<int, Task<int>>)(n => Task.FromResult(n * 2))),
    ];

    public static Workload Named(string name) => All.Single(workload => workload.Name == name);

    private static List<Item> Items(int count) => [.. Enumerable.Range(0, count).Select(i => new Item($"sku-{i}", i % 50 + 0.5, i % 7))];
}

// In lower case, because only some sides rename members.
public sealed record Cart(string tier, List<Item> items);

public sealed record Item(string sku, double price, int quantity);
