using System.Globalization;
using Microsoft.Extensions.Configuration;

namespace Jailed.Hosting;

/// <summary>Turns one entry of configuration into the value of an option, and guesses nothing.</summary>
internal static class SettingParser
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    // Each gives null for a text that does not fit.
    private static readonly Dictionary<Type, (string Expected, Func<string, object?> Parse)> Parsers = new()
    {
        [typeof(string)] = ("text", text => text),
        [typeof(bool)] = ("true or false", text => bool.TryParse(text, out var flag) ? flag : null),
        [typeof(int)] = ("a whole number of 32 bits", text => int.TryParse(text, Invariant, out var number) ? number : null),
        [typeof(long)] = ("a whole number", text => long.TryParse(text, Invariant, out var number) ? number : null),
        [typeof(TimeSpan)] = ("a duration as hh:mm:ss, such as 00:00:00.250", text => ParseDuration(text)),
        [typeof(TimeZoneInfo)] = ("a time zone that this machine knows, such as Europe/Paris", LocaleNames.FindZone),
        [typeof(CultureInfo)] = ("a culture that this machine knows, such as fr-FR", LocaleNames.FindCulture),
        [typeof(JailSourceForm)] = OneOf<JailSourceForm>(),
        [typeof(JailSyntax)] = Flags<JailSyntax>(),
        [typeof(JailConfinement)] = Flags<JailConfinement>(),
        [typeof(JailBuiltIns)] = ("Default, Minimal or None", ParseBuiltIns),
    };

    public static bool CanParse(Type type) =>
        type == typeof(IReadOnlyList<string>) || Parsers.ContainsKey(Nullable.GetUnderlyingType(type) ?? type);

    /// <exception cref="FormatException">The entry does not fit the type.</exception>
    public static object? Parse(IConfigurationSection entry, Type type)
    {
        if (type == typeof(IReadOnlyList<string>)) return ParseList(entry);

        var underlying = Nullable.GetUnderlyingType(type);
        var (expected, parse) = Parsers[underlying ?? type];
        if (entry.GetChildren().Any()) throw new FormatException($"expected {expected}, but found a list or a section.");
        if (underlying is not null && string.IsNullOrEmpty(entry.Value)) return null;
        return (entry.Value is null ? null : parse(entry.Value))
            ?? throw new FormatException($"expected {expected}, but found '{entry.Value}'.");
    }

    private static string[] ParseList(IConfigurationSection entry)
    {
        var items = entry.GetChildren().ToList();
        return string.IsNullOrEmpty(entry.Value)
            && items.TrueForAll(item => item.Key.All(char.IsAsciiDigit) && !string.IsNullOrEmpty(item.Value) && !item.GetChildren().Any())
            ? [.. items.Select(item => item.Value!)]
            : throw new FormatException("expected a list of texts, none of them empty.");
    }

    // With fewer colons, "5" would be days and "00:30" minutes.
    private static TimeSpan? ParseDuration(string text) =>
        text.AsSpan().Count(':') == 2 && TimeSpan.TryParseExact(text, "c", Invariant, out var duration) ? duration : null;

    private static (string, Func<string, object?>) OneOf<T>()
        where T : struct, Enum => (
        $"one of {string.Join(", ", Enum.GetNames<T>())}",
        text => text.All(char.IsAsciiLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var value) ? value : null);

    private static (string, Func<string, object?>) Flags<T>()
        where T : struct, Enum => (
        $"names from {string.Join(", ", Enum.GetNames<T>())}, with commas between them",
        text => !text.Any(char.IsAsciiDigit) && Enum.TryParse<T>(text, ignoreCase: true, out var flags) ? flags : null);

    private static JailBuiltIns? ParseBuiltIns(string name) => name.ToUpperInvariant() switch
    {
        "DEFAULT" => JailBuiltIns.Default,
        "MINIMAL" => JailBuiltIns.Minimal,
        "NONE" => JailBuiltIns.None,
        _ => null,
    };
}
