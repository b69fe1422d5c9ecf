using System.Globalization;

namespace Jailed.Capabilities;

/// <summary>Eight groups of sixteen bits. The framework's parser takes zones too, and writes some addresses with dots.</summary>
internal static class Ipv6Address
{
    private const int Groups = 8;
    private const int MaxLength = 45;

    /// <summary>The shortest spelling, or null.</summary>
    public static string? Normalize(ReadOnlySpan<char> text)
    {
        if (text.Length > MaxLength) return null;
        var groups = text.ToString().Split("::") switch
        {
            [var all] => GroupsOf(all, isEnd: true),
            [var start, var end] => Fill(GroupsOf(start, isEnd: false), GroupsOf(end, isEnd: true)),
            _ => null,
        };
        return groups is { Count: Groups } ? Write(groups) : null;
    }

    private static List<int>? Fill(List<int>? start, List<int>? end) => start is null || end is null || start.Count + end.Count >= Groups
        ? null
        : [.. start, .. new int[Groups - start.Count - end.Count], .. end];

    /// <summary>An address may end in one of IPv4, in its plainest spelling.</summary>
    private static List<int>? GroupsOf(string text, bool isEnd)
    {
        List<int> groups = [];
        var parts = text == "" ? [] : text.Split(':');
        foreach (var (index, part) in parts.Index())
        {
            if (part.Length is >= 1 and <= 4 && part.All(char.IsAsciiHexDigit))
            {
                groups.Add(Convert.ToInt32(part, 16));
                continue;
            }

            if (!isEnd || index < parts.Length - 1 || Ipv4Address.Normalize(part) != part) return null;
            var bytes = Array.ConvertAll(part.Split('.'), digits => int.Parse(digits, CultureInfo.InvariantCulture));
            groups.AddRange(bytes[0] * 256 + bytes[1], bytes[2] * 256 + bytes[3]);
        }

        return groups;
    }

    /// <summary>It leaves out the first of the longest runs of zeros, if that has two or more.</summary>
    private static string Write(List<int> groups)
    {
        var (end, longest, run) = (0, 0, 0);
        for (var index = 0; index < Groups; index++)
        {
            run = groups[index] == 0 ? run + 1 : 0;
            if (run > longest) (end, longest) = (index + 1, run);
        }

        return longest < 2 ? Join(groups) : $"{Join(groups[..(end - longest)])}::{Join(groups[end..])}";
    }

    private static string Join(List<int> groups) => string.Join(':', groups.Select(group => Convert.ToString(group, 16)));
}
