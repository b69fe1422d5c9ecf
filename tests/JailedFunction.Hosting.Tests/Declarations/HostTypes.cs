using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Jailed.Hosting.Tests;

internal enum Status { Open, Paid }

[Flags]
internal enum Access { Read = 1, Write = 2 }

internal sealed record Line(string Sku, decimal Price, string? Note = null);

internal class Entity
{
    public Guid Id { get; init; }
}

internal sealed class Order : Entity
{
    public int Count { get; set; } = 1;
    public long Large { get; } = long.MaxValue;
    public BigInteger Huge { get; } = 1;
    public bool Urgent { get; }
    public char Grade { get; } = 'a';
    public TimeSpan Delay { get; }
    public DateOnly Day { get; }
    public Uri Link { get; } = new("https://a.test/");
    public DateTime Placed { get; }
    public DateTimeOffset? Shipped { get; }
    public Status Status { get; }
    public Access Access { get; } = Access.Read | Access.Write;
    public byte[] Bytes { get; } = [1];
    public List<Line> Lines { get; } = [new("tea", 2)];
    public string?[] Remarks { get; } = [null];
    public int[,] Grid { get; } = new int[1, 1];
    public HashSet<string> Tags { get; } = ["a"];
    public Dictionary<string, string?> Labels { get; } = new() { ["a"] = null };
    public Dictionary<Line, int> Stock { get; } = new() { [new("tea", 2)] = 1 };
    public (int, string) Pair { get; } = (1, "a");
    public JsonElement Element { get; } = JsonSerializer.SerializeToElement(1);
    public JsonNode Node { get; } = new JsonArray(1);
    public Order? Parent { get; }
    public Tree Tree { get; } = [[]];
    public Type Kind => typeof(Order);

    [JsonPropertyName("order-no")]
    public int Number { get; }

    [JsonIgnore]
    public string Secret => "secret";

    [JailCallable]
    public decimal Total() => 2;

    public decimal Total(int hiddenOverload) => hiddenOverload;

    public void Cancel() { }
}

internal sealed class Tree : List<Tree>
{
    [JailCallable]
    public int Depth() => 1;
}

internal sealed class Draft(string name, int size = 1)
{
    public string Name => name;
    public int Size => size;
    public int Derived => 0;
    public required Status Status { get; init; }
    public List<Line>? Lines { get; set; }

    [JsonIgnore]
    public bool IsApproved { get; set; }
}

internal interface INamed
{
    string Name { get; }

    [JailCallable]
    string Greet(string greeting);
}

internal interface IShop : INamed, IDisposable
{
    Task<Line?> Find(string sku, CancellationToken token);
    IUser Owner();
    int Add(int number);
    string Add(string text, string? suffix, int times = 1);
    int Sum(params int[] numbers);
    ValueTask Save(Draft draft, DateTime at);
    IAsyncEnumerable<int> Stream();
    Task<int> Each(Func<Line, Task<int>> visit);
    Func<int, int>? Doubler();
    T Generic<T>(T value);
}

internal interface IUser : INamed
{
    void Delete();
}

internal sealed class Shop : IShop, IUser
{
    public string Name => "shop";
    public string Greet(string greeting) => greeting + Name;
    public Task<Line?> Find(string sku, CancellationToken token) => Task.FromResult<Line?>(new(sku, 2));
    public IUser Owner() => new Shop();
    public int Add(int number) => number;
    public string Add(string text, string? suffix, int times = 1) => text + suffix;
    public int Sum(params int[] numbers) => numbers.Sum();
    public ValueTask Save(Draft draft, DateTime at) => default;
    public IAsyncEnumerable<int> Stream() => AsyncEnumerable.Range(1, 2);
    public Task<int> Each(Func<Line, Task<int>> visit) => visit(new("tea", 2));
    public Func<int, int>? Doubler() => number => number * 2;
    public T Generic<T>(T value) => value;
    public void Delete() { }
    public void Dispose() { }
}

/// <summary>Names that mean something to TypeScript.</summary>
internal static class Awkward
{
    internal delegate Again Again();

    internal sealed class Main
    {
        [JsonPropertyName("a\"; }; declare const injected: 1; /* \\ \n \u2028 ${x}")]
        public int Quoted { get; }

        [JsonPropertyName("")]
        public int Empty { get; }

        [JsonPropertyName("1st")]
        public int Digit { get; }

        public int Größe { get; }
        public Date Date { get; } = new(default);
        public Promise Promise { get; } = new();
        public Order Order { get; } = new();
        public Nest<int>? Nest { get; }
        public Again? Again { get; }
        public 注文? Foreign { get; }

        public int New(int @this, int function, int arg1, int 値) => @this + function + arg1 + 値;
    }

    internal sealed record Date(DateTime When);

    internal sealed record Promise;

    internal sealed record Order;

    internal sealed record 注文;

    internal sealed record Nest<T>(T Value, Nest<List<T>>? Deeper);
}
