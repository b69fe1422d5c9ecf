using System.Text;

namespace Jailed.Locales;

/// <summary>Reads and changes ICU's date patterns, in which a run of one letter is a field and quoted text is literal.</summary>
internal static class DatePattern
{
    public const string HourLetters = "KhHk";

    /// <summary>In the order of <see cref="HourLetters"/>.</summary>
    public static readonly string[] HourCycles = ["h11", "h12", "h23", "h24"];

    public static IEnumerable<string> Fields(string pattern) => Runs(pattern).Where(run => run.IsField).Select(run => run.Text);

    public static char LetterOf(string hourCycle) => HourLetters[Array.IndexOf(HourCycles, hourCycle)];

    /// <summary>Null for a pattern with no hour.</summary>
    public static string? HourCycleOf(string pattern) =>
        Fields(pattern).FirstOrDefault(IsHour) is { } hour ? HourCycles[HourLetters.IndexOf(hour[0])] : null;

    public static string WithHourCycle(string pattern, string hourCycle)
    {
        var changed = new StringBuilder();
        foreach (var (text, isField) in Runs(pattern))
        {
            var isHour = isField && IsHour(text);

            // Some locales put nothing between the two, which would make one number of them.
            if (isHour && changed is [.., 'd']) changed.Append(' ');
            changed.Append(isHour ? new string(LetterOf(hourCycle), text.Length) : text);
        }

        return changed.ToString();
    }

    private static bool IsHour(string field) => HourLetters.Contains(field[0]);

    private static IEnumerable<(string Text, bool IsField)> Runs(string pattern)
    {
        var isQuoted = false;
        for (int start = 0, end = 1; start < pattern.Length; end++)
        {
            if (end < pattern.Length && pattern[end] == pattern[start]) continue;
            if (pattern[start] == '\'' && (end - start) % 2 == 1) isQuoted = !isQuoted;
            yield return (pattern[start..end], !isQuoted && char.IsAsciiLetter(pattern[start]));
            start = end;
        }
    }
}
