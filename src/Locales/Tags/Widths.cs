namespace Jailed.Locales;

/// <summary>How fully words are spelled.</summary>
internal static class Widths
{
    /// <summary>In the order of each of ICU's enumerations of widths.</summary>
    public static readonly string[] All = ["long", "short", "narrow"];

    public static int IndexOf(string width) => Array.IndexOf(All, width);
}
