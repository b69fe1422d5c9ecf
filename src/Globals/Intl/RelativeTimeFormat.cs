using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An <c>Intl.RelativeTimeFormat</c>.</summary>
internal sealed record RelativeTimeFormat(LocaleChoice Locale, RelativeTimeStyle Style)
{
    public static RelativeTimeFormat Read(Sandbox sandbox, JsValue locales, JsValue given)
    {
        var locale = LocaleLists.Choose(sandbox, LocaleSet.General, LocaleLists.Read(sandbox, locales));
        var options = OptionReader.Of(sandbox, given, takesPrimitives: true);
        locale.SettleNumberingSystem(options.Keyword("numberingSystem", "nu"));
        var width = options.Choice("style", Widths.All) ?? "long";
        return new(locale, new(locale.Applied, width, options.Choice("numeric", "always", "auto") ?? "always"));
    }

    public static JsValue Format(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (style, count, unit) = ReadCall(guard, self, arguments);
        using var formatter = style.Rent();
        return formatter.Value.Format(count, unit);
    }

    public static JsValue FormatToParts(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (style, count, unit) = ReadCall(guard, self, arguments);
        using var formatter = style.Rent();
        return guard.Sandbox.NewParts(formatter.Value.FormatToParts(count, unit));
    }

    public static JsValue ResolvedOptions(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (locale, style) = IntlObject.StateOf<RelativeTimeFormat>(guard, self);
        return guard.Sandbox.NewRecord(
            ("locale", locale.Shown), ("style", style.Style), ("numeric", style.Numeric), ("numberingSystem", locale.NumberingSystem));
    }

    private static (RelativeTimeStyle Style, double Count, string Unit) ReadCall(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<RelativeTimeFormat>(guard, self).Style;
        var count = NumberArguments.ReadRounded(guard.Sandbox, arguments.At(0));
        var word = IntlLimits.Word(guard.Sandbox, arguments.At(1));
        if (!double.IsFinite(count)) throw guard.Sandbox.RangeError("A relative time needs a finite number");
        var unit = word.EndsWith('s') ? word[..^1] : word;
        return RelativeTimeFormatter.Units.Contains(unit)
            ? (style, count, unit)
            : throw guard.Sandbox.RangeError($"Invalid unit : {word}. It may be {string.Join(", ", RelativeTimeFormatter.Units)}.");
    }
}
