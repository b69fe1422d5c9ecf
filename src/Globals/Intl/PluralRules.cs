using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An <c>Intl.PluralRules</c>.</summary>
internal static class PluralRules
{
    public static PluralStyle Read(Sandbox sandbox, JsValue locales, JsValue given)
    {
        var locale = LocaleLists.Choose(sandbox, LocaleSet.Plurals, LocaleLists.Read(sandbox, locales));
        var options = OptionReader.Of(sandbox, given, takesPrimitives: true);
        var type = options.Choice("type", "cardinal", "ordinal") ?? "cardinal";
        var notation = DigitOptions.ReadNotation(options);
        var numbers = new NumberStyle(locale.Name)
        {
            Notation = notation,
            CompactDisplay = DigitOptions.ReadCompactDisplay(options, notation),
            Rounding = DigitOptions.Read(options, new(0, 3), notation),
        };
        return new(numbers, type);
    }

    public static JsValue Select(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<PluralStyle>(guard, self);
        var number = NumberArguments.Read(guard.Sandbox, arguments.At(0));
        using var rules = style.Rent();
        return rules.Value.Select(number);
    }

    public static JsValue SelectRange(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<PluralStyle>(guard, self);
        var (start, end) = NumberArguments.ReadRange(guard.Sandbox, arguments);
        using var rules = style.Rent();
        return rules.Value.SelectRange(start, end);
    }

    public static JsValue ResolvedOptions(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<PluralStyle>(guard, self);
        using var rules = style.Rent();
        return guard.Sandbox.NewRecord(
        [
            ("locale", style.Numbers.Locale),
            ("type", style.Type),
            ("notation", style.Numbers.Notation),
            ("compactDisplay", style.Numbers.CompactDisplay),
            .. DigitOptions.Counts(style.Numbers.Rounding),
            ("pluralCategories", guard.Sandbox.NewArray(rules.Value.Categories)),
            .. DigitOptions.Rules(style.Numbers.Rounding),
        ]);
    }
}
