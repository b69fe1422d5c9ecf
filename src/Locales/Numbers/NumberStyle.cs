namespace Jailed.Locales;

/// <summary>The options of a number format, under the standard's names. One that does not apply to the style is null.</summary>
internal sealed record NumberStyle(string Locale) : IRecipe<NumberFormatter>
{
    public string Style { get; init; } = "decimal";
    public string? Currency { get; init; }
    public string? CurrencyDisplay { get; init; }
    public string? CurrencySign { get; init; }
    public string? Unit { get; init; }
    public string? UnitDisplay { get; init; }
    public Rounding Rounding { get; init; } = new();

    /// <summary>Null for none.</summary>
    public string? Grouping { get; init; } = "auto";
    public string Notation { get; init; } = "standard";
    public string? CompactDisplay { get; init; }
    public string SignDisplay { get; init; } = "auto";

    /// <summary>The decimals that amounts in a currency usually have.</summary>
    public static unsafe int DecimalsOf(string currency)
    {
        Status status = default;
        var decimals = Icu.ucurr_getDefaultFractionDigits(ref IcuText.Start(currency), ref status);
        return status.Code > 0 ? 2 : decimals;
    }

    public NumberFormatter Open(NativeHandles handles) => new(handles, this);

    /// <summary>In the language of ICU's number skeletons.</summary>
    public string ToSkeleton()
    {
        var unit = Style switch
        {
            "percent" => "percent scale/100",
            "currency" => $"currency/{Currency} unit-width-{Width(CurrencyDisplay)}",
            "unit" => $"unit/{Unit} unit-width-{Width(UnitDisplay)}",
            _ => "",
        };
        var notation = Notation switch { "standard" => "", "compact" => $"compact-{CompactDisplay}", _ => Notation };
        var grouping = Grouping switch { null => "off", "always" => "on-aligned", _ => Grouping };
        return $"{unit} {notation} {Rounding.ToSkeleton()} group-{grouping} sign-{Sign()}";
    }

    private static string Width(string? display) => display switch
    {
        "code" => "iso-code",
        "name" or "long" => "full-name",
        "narrowSymbol" or "narrow" => "narrow",
        _ => "short",
    };

    private string Sign()
    {
        var sign = SignDisplay == "exceptZero" ? "except-zero" : SignDisplay;
        return CurrencySign != "accounting" || sign == "never" ? sign : sign == "auto" ? "accounting" : $"accounting-{sign}";
    }
}
