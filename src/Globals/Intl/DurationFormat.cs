using Jailed.Engines;
using Jailed.Locales;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An <c>Intl.DurationFormat</c>.</summary>
internal sealed record DurationFormat(LocaleChoice Locale, DurationStyle Style)
{
    private const string Expected = "A duration is an object with at least one count, such as { hours: 1 }, or a text such as PT1H";

    private static readonly FirstUse Parsing = new();

    public static DurationFormat Read(Sandbox sandbox, JsValue locales, JsValue given)
    {
        var locale = LocaleLists.Choose(sandbox, LocaleSet.General, LocaleLists.Read(sandbox, locales));
        var options = OptionReader.Of(sandbox, given, takesPrimitives: false);
        locale.SettleNumberingSystem(options.Keyword("numberingSystem", "nu"));
        var style = options.Choice("style", [.. Widths.All, "digital"]) ?? "short";
        var units = new UnitStyle[Duration.Units.Length];
        for (var unit = 0; unit < units.Length; unit++) units[unit] = ReadUnit(options, unit, style, unit == 0 ? default : units[unit - 1]);
        return new(locale, new(locale.Applied, style, units, options.Integer("fractionalDigits", 0, 9)));
    }

    public static JsValue Format(Guard guard, JsValue self, JsValue[] arguments) => Parts(guard, self, arguments).Joined();

    public static JsValue FormatToParts(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.Sandbox.NewParts(Parts(guard, self, arguments));

    public static JsValue ResolvedOptions(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (locale, style) = IntlObject.StateOf<DurationFormat>(guard, self);
        var units = Duration.Units.Zip(style.Units).SelectMany(unit => new (string, object?)[]
        {
            (unit.First, unit.Second.Style == UnitStyle.Fractional ? "numeric" : unit.Second.Style),
            (unit.First + "Display", unit.Second.ShowsZero ? "always" : "auto"),
        });
        return guard.Sandbox.NewRecord(
        [
            ("locale", locale.Shown),
            ("numberingSystem", locale.NumberingSystem),
            ("style", style.Style),
            .. units,
            ("fractionalDigits", style.FractionalDigits),
        ]);
    }

    private static UnitStyle ReadUnit(OptionReader options, int unit, string overall, UnitStyle previous)
    {
        var name = Duration.Units[unit];
        var isOfClock = unit is >= Duration.Hours and <= Duration.Seconds;
        var followsNumber = previous.IsOnClock || previous.Style == UnitStyle.Fractional;
        string[] numberStyles = unit < Duration.Hours ? [] : isOfClock ? ["numeric", "2-digit"] : ["numeric"];
        var given = options.Choice(name, [.. Widths.All, .. numberStyles]);
        var style = given ?? (overall == "digital" ? (unit < Duration.Hours ? "short" : "numeric") : followsNumber ? "numeric" : overall);
        if (style == "numeric" && unit > Duration.Seconds) style = UnitStyle.Fractional;
        var isOnClock = isOfClock && (overall == "digital" || followsNumber);
        var usuallyShowsZero = style != UnitStyle.Fractional && (given is not null || isOnClock);
        var showsZero = options.Choice(name + "Display", "auto", "always") is { } display ? display == "always" : usuallyShowsZero;
        if (showsZero && style == UnitStyle.Fractional) throw options.Sandbox.RangeError($"Numeric {name} cannot always be shown");
        if (followsNumber && Widths.All.Contains(style)) throw options.Sandbox.RangeError($"After a numeric unit, {name} must be numeric");
        return new(followsNumber && isOfClock ? "2-digit" : style, showsZero);
    }

    private static List<Part> Parts(Guard guard, JsValue self, JsValue[] arguments) =>
        IntlObject.StateOf<DurationFormat>(guard, self).Style.FormatToParts(ReadDuration(guard.Sandbox, arguments.At(0)));

    private static Duration ReadDuration(Sandbox sandbox, JsValue value)
    {
        var duration = new Duration(value switch
        {
            JsString => ParseCounts(sandbox, IntlLimits.Word(sandbox, value)),
            ObjectInstance given => ReadCounts(sandbox, given),
            _ => throw sandbox.TypeError(Expected),
        });
        return duration.Problem is { } problem ? throw sandbox.RangeError("Invalid duration. " + problem) : duration;
    }

    private static double[] ParseCounts(Sandbox sandbox, string text) =>
        Parsing.Run(sandbox, () => IntlInternals.ParseDuration(text)) ?? throw sandbox.RangeError(Expected);

    private static double[] ReadCounts(Sandbox sandbox, ObjectInstance given)
    {
        var counts = new double?[Duration.Units.Length];
        foreach (var name in Duration.Units.Order(StringComparer.Ordinal))
        {
            if (given.Get(name) is not (not JsUndefined and var property)) continue;
            var count = NumberArguments.ReadRounded(sandbox, property);
            if (!double.IsInteger(count)) throw sandbox.RangeError($"A duration's {name} must be a whole number");
            counts[Array.IndexOf(Duration.Units, name)] = count;
        }

        if (Array.TrueForAll(counts, count => count is null)) throw sandbox.TypeError(Expected);
        return Array.ConvertAll(counts, count => count ?? 0);
    }
}
