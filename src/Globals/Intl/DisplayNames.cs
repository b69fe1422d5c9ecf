using Jailed.Engines;
using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An <c>Intl.DisplayNames</c>.</summary>
internal static class DisplayNames
{
    /// <summary>ICU looks up no longer tag.</summary>
    private const int MaxTagLength = 150;

    public static NameStyle Read(Sandbox sandbox, JsValue locales, JsValue given)
    {
        var locale = LocaleLists.Choose(sandbox, LocaleSet.General, LocaleLists.Read(sandbox, locales));
        var options = OptionReader.Of(sandbox, given, takesPrimitives: false);
        var width = options.Choice("style", Widths.All) ?? "long";
        var type = options.Choice("type", "language", "region", "script", "currency", "calendar", "dateTimeField")
            ?? throw sandbox.TypeError("Intl.DisplayNames needs the option type, such as 'region' or 'language'");
        var fallback = options.Choice("fallback", "code", "none") ?? "code";
        var languageDisplay = options.Choice("languageDisplay", "dialect", "standard") ?? "dialect";
        return new(locale.Name, width, type, fallback, type == "language" ? languageDisplay : null);
    }

    public static JsValue Of(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<NameStyle>(guard, self);
        var given = IntlLimits.Word(guard.Sandbox, arguments.At(0));
        var code = Canonical(style.Type, given) ?? throw guard.Sandbox.RangeError($"Invalid {style.Type} code : {given}");
        if (code.Length > MaxTagLength) return style.Fallback == "code" ? code : JsValue.Undefined;
        using var names = style.Rent();
        return names.Value.Find(code) ?? JsValue.Undefined;
    }

    public static JsValue ResolvedOptions(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<NameStyle>(guard, self);
        return guard.Sandbox.NewRecord(
            ("locale", style.Locale),
            ("style", style.Style),
            ("type", style.Type),
            ("fallback", style.Fallback),
            ("languageDisplay", style.LanguageDisplay));
    }

    /// <summary>Null if the text is not a code of that type.</summary>
    private static string? Canonical(string type, string code) => (type, code.Length) switch
    {
        ("language", _) when LanguageTag.IsName(code) => IntlInternals.CanonicalTag(code),
        ("region", 2) or ("currency", 3) when code.All(char.IsAsciiLetter) => code.ToUpperInvariant(),
        ("region", 3) when code.All(char.IsAsciiDigit) => code,
        ("script", 4) when code.All(char.IsAsciiLetter) => code[..1].ToUpperInvariant() + code[1..].ToLowerInvariant(),
        ("calendar", _) when LanguageTag.IsValue(code) => code.ToLowerInvariant(),
        ("dateTimeField", _) when NameFinder.DateFields.ContainsKey(code) => code,
        _ => null,
    };
}
