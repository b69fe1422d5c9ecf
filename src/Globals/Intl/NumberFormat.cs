using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An <c>Intl.NumberFormat</c>.</summary>
internal sealed record NumberFormat(LocaleChoice Locale, NumberStyle Style)
{
    public static NumberFormat Read(Sandbox sandbox, JsValue locales, JsValue given)
    {
        var locale = LocaleLists.Choose(sandbox, LocaleSet.General, LocaleLists.Read(sandbox, locales));
        var options = OptionReader.Of(sandbox, given, takesPrimitives: true);
        locale.SettleNumberingSystem(options.Keyword("numberingSystem", "nu"));
        var style = ReadUnit(options, locale.Applied);
        var notation = DigitOptions.ReadNotation(options);
        return new(locale, style with
        {
            Notation = notation,
            Rounding = DigitOptions.Read(options, UsualDecimals(style, notation), notation),
            CompactDisplay = DigitOptions.ReadCompactDisplay(options, notation),
            Grouping = ReadGrouping(options, usual: notation == "compact" ? "min2" : "auto"),
            SignDisplay = options.Choice("signDisplay", "auto", "never", "always", "exceptZero", "negative") ?? "auto",
        });
    }

    public static JsValue Format(Guard guard, JsValue self, JsValue[] arguments) =>
        IntlObject.StateOf<NumberFormat>(guard, self).Format(NumberArguments.Read(guard.Sandbox, arguments.At(0)));

    public static JsValue FormatToParts(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<NumberFormat>(guard, self).Style;
        var number = NumberArguments.Read(guard.Sandbox, arguments.At(0));
        using var formatter = style.Rent();
        return guard.Sandbox.NewParts(formatter.Value.FormatToParts(number));
    }

    public static JsValue FormatRange(Guard guard, JsValue self, JsValue[] arguments) => RangeParts(guard, self, arguments).Joined();

    public static JsValue FormatRangeToParts(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.Sandbox.NewParts(RangeParts(guard, self, arguments));

    public static JsValue ResolvedOptions(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (locale, style) = IntlObject.StateOf<NumberFormat>(guard, self);
        return guard.Sandbox.NewRecord(
        [
            ("locale", locale.Shown),
            ("numberingSystem", locale.NumberingSystem),
            ("style", style.Style),
            ("currency", style.Currency),
            ("currencyDisplay", style.CurrencyDisplay),
            ("currencySign", style.CurrencySign),
            ("unit", style.Unit),
            ("unitDisplay", style.UnitDisplay),
            .. DigitOptions.Counts(style.Rounding),
            ("useGrouping", style.Grouping ?? (object)false),
            ("notation", style.Notation),
            ("compactDisplay", style.CompactDisplay),
            ("signDisplay", style.SignDisplay),
            .. DigitOptions.Rules(style.Rounding),
        ]);
    }

    public string Format(Numeral number)
    {
        using var formatter = Style.Rent();
        return formatter.Value.Format(number);
    }

    private static List<Part> RangeParts(Guard guard, JsValue self, JsValue[] arguments)
    {
        var style = IntlObject.StateOf<NumberFormat>(guard, self).Style;
        var (start, end) = NumberArguments.ReadRange(guard.Sandbox, arguments);
        using var formatter = style.Rent();
        return formatter.Value.FormatRangeToParts(start, end);
    }

    private static NumberStyle ReadUnit(OptionReader options, string locale)
    {
        var style = options.Choice("style", "decimal", "percent", "currency", "unit") ?? "decimal";
        var currency = options.Text("currency") is { } code ? CheckCurrency(options.Sandbox, code) : null;
        if (currency is null && style == "currency") throw options.Sandbox.TypeError("Currency code is required with currency style.");
        var currencyDisplay = options.Choice("currencyDisplay", "code", "symbol", "narrowSymbol", "name") ?? "symbol";
        var currencySign = options.Choice("currencySign", "standard", "accounting") ?? "standard";
        var unit = options.Text("unit");
        if (unit is null && style == "unit") throw options.Sandbox.TypeError("Unit is required with unit style.");
        if (unit is not null && !SupportedValues.IsUnit(unit))
        {
            throw options.Sandbox.RangeError($"Invalid unit : {unit}. Intl.supportedValuesOf('unit') lists them.");
        }

        var unitDisplay = options.Choice("unitDisplay", Widths.All) ?? "short";
        return style switch
        {
            "currency" => new(locale)
            {
                Style = style,
                Currency = currency,
                CurrencyDisplay = currencyDisplay,
                CurrencySign = currencySign,
            },
            "unit" => new(locale) { Style = style, Unit = unit, UnitDisplay = unitDisplay },
            _ => new(locale) { Style = style },
        };
    }

    /// <summary>Returns the code in capitals.</summary>
    private static string CheckCurrency(Sandbox sandbox, string code) => code.Length == 3 && code.All(char.IsAsciiLetter)
        ? code.ToUpperInvariant()
        : throw sandbox.RangeError($"Invalid currency code : {code}. One has three letters, as USD does.");

    private static DigitCount UsualDecimals(NumberStyle style, string notation) =>
        style.Currency is { } currency && notation == "standard" && NumberStyle.DecimalsOf(currency) is var decimals
            ? new(decimals, decimals)
            : new(0, style.Style == "percent" ? 0 : 3);

    private static string? ReadGrouping(OptionReader options, string usual)
    {
        if (options.Value("useGrouping") is not { } value) return usual;
        if (!TypeConverter.ToBoolean(value)) return null;
        if (value is JsBoolean) return "always";
        var text = IntlLimits.Word(options.Sandbox, value);
        return text is "true" or "false" ? usual : options.Choose("useGrouping", text, "min2", "auto", "always");
    }
}
