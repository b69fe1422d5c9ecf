namespace Jailed;

internal static class Quoting
{
    private const int MaxLength = 200;

    /// <summary>An author's text as a message shows it: in quotes, cut short and free of control characters.</summary>
    public static string Quoted(this string text) =>
        $"'{CodeFrame.Printable(text.AsSpan(0, Math.Min(text.Length, MaxLength)))}{(text.Length > MaxLength ? "…" : "")}'";
}
