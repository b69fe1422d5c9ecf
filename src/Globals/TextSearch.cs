namespace Jailed.Globals;

/// <summary>Searches a string window by window, polling.</summary>
internal static class TextSearch
{
    /// <summary>The character comparisons between polls: a few milliseconds at worst.</summary>
    public const long WindowWork = 1 << 22;

    public static int Find(Sandbox sandbox, string text, string needle, int start)
    {
        var window = WindowFor(needle);
        for (long from = start; from <= text.Length - needle.Length; from += window)
        {
            sandbox.Poll();
            var found = text.AsSpan((int)from, (int)Math.Min(window + needle.Length - 1, text.Length - from)).IndexOf(needle);
            if (found >= 0) return (int)from + found;
        }

        return -1;
    }

    public static int FindLast(Sandbox sandbox, string text, string needle, int start)
    {
        var window = WindowFor(needle);
        for (long last = Math.Min(start, text.Length - needle.Length); last >= 0; last -= window)
        {
            sandbox.Poll();
            var from = (int)Math.Max(0, last - window + 1);
            var found = text.AsSpan(from, (int)last - from + needle.Length).LastIndexOf(needle);
            if (found >= 0) return from + found;
        }

        return -1;
    }

    private static long WindowFor(string needle) => Math.Max(1, WindowWork / Math.Max(1, needle.Length));
}
