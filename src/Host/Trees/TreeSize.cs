using System.Numerics;

namespace Jailed.HostValues;

/// <summary>What the parts of a tree take on a 64-bit runtime, rounded.</summary>
internal static class TreeSize
{
    public const int Leaf = 24;
    public const int Container = 96;
    public const int Item = 8;

    public static long OfText(int length) => Leaf + (2L * length);

    public static long OfKey(string key) => 32 + (2L * key.Length);

    public static long Of(object? tree) => tree switch
    {
        null or Undefined or HostReference => 0,
        string text => OfText(text.Length),
        byte[] bytes => Leaf + bytes.Length,
        BigInteger integer => Leaf + integer.GetByteCount(),
        IReadOnlyList<object?> items => Container + items.Sum(item => Item + Of(item)),
        IReadOnlyDictionary<string, object?> entries => Container + entries.Sum(entry => OfKey(entry.Key) + Of(entry.Value)),
        ScriptCallback => Container,
        _ => Leaf,
    };
}
