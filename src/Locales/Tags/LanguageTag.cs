using System.Text.RegularExpressions;

namespace Jailed.Locales;

/// <summary>A canonical language tag, taken apart as far as choosing a locale needs.</summary>
/// <param name="Text">All of it.</param>
/// <param name="Name">The language, script, region and variants.</param>
/// <param name="Keywords">The subtags of its <c>-u-</c> extension.</param>
internal sealed partial record LanguageTag(string Text, string Name, string[] Keywords)
{
    public string? Region => Name.Split('-').Skip(1).FirstOrDefault(subtag => subtag.Length is 2 or 3);

    /// <summary>Variants make no difference, and ICU takes only so many.</summary>
    public unsafe bool IsRightToLeft => Icu.uloc_isRightToLeft(string.Join('_', Name.Split('-').Take(3))) != 0;

    public static LanguageTag Parse(string canonical)
    {
        var subtags = canonical.Split('-');
        var extensions = subtags.SkipWhile(subtag => subtag.Length > 1).TakeWhile(subtag => subtag != "x");
        var keywords = extensions.SkipWhile(subtag => subtag != "u").Skip(1).TakeWhile(subtag => subtag.Length > 1);
        return new(canonical, string.Join('-', subtags.TakeWhile(subtag => subtag.Length > 1)), [.. keywords]);
    }

    public static string LanguageOf(string tag) => tag.IndexOf('-') is >= 0 and var end ? tag[..end] : tag;

    /// <summary>Whether a text is a language, and then perhaps a script, a region and variants.</summary>
    public static bool IsName(string text) => NamePattern().IsMatch(text);

    /// <summary>Whether a text has the form of a keyword's value: words of 3 to 8 letters and digits, joined by hyphens.</summary>
    public static bool IsValue(string text) =>
        Array.TrueForAll(text.Split('-'), word => word.Length is >= 3 and <= 8 && word.All(char.IsAsciiLetterOrDigit));

    /// <summary>Null if the key is absent, and "true" if it has no value.</summary>
    public string? ValueOf(string key)
    {
        var index = Array.IndexOf(Keywords, key);
        if (index < 0) return null;
        var value = string.Join('-', Keywords.Skip(index + 1).TakeWhile(subtag => subtag.Length > 2));
        return value.Length == 0 ? "true" : value;
    }

    [GeneratedRegex(
        @"\A([a-z]{2,3}|[a-z]{5,8})(-[a-z]{4})?(-([a-z]{2}|[0-9]{3}))?(-([a-z0-9]{5,8}|[0-9][a-z0-9]{3}))*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NamePattern();
}
