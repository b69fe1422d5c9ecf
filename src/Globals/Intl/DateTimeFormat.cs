using Jailed.Locales;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>An <c>Intl.DateTimeFormat</c>.</summary>
internal sealed record DateTimeFormat(LocaleChoice Locale, string? Calendar, Zone Zone, DateStyle Style)
{
    public static JsValue Format(Guard guard, JsValue self, JsValue[] arguments) =>
        IntlObject.StateOf<DateTimeFormat>(guard, self).Format(ReadTime(guard.Sandbox, arguments.At(0)));

    public static JsValue FormatToParts(Guard guard, JsValue self, JsValue[] arguments)
    {
        var format = IntlObject.StateOf<DateTimeFormat>(guard, self);
        var time = ReadTime(guard.Sandbox, arguments.At(0));
        using var formatter = format.Style.Rent();
        return guard.Sandbox.NewParts(formatter.Value.FormatToParts(time, format.Zone));
    }

    public static JsValue FormatRange(Guard guard, JsValue self, JsValue[] arguments) => RangeParts(guard, self, arguments).Joined();

    public static JsValue FormatRangeToParts(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.Sandbox.NewParts(RangeParts(guard, self, arguments));

    public static JsValue ResolvedOptions(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (locale, calendar, zone, style) = IntlObject.StateOf<DateTimeFormat>(guard, self);
        using var formatter = style.Rent();
        var pattern = formatter.Value.Pattern;
        var hourCycle = DatePattern.HourCycleOf(pattern);
        return guard.Sandbox.NewRecord(
        [
            ("locale", locale.Shown),
            ("calendar", calendar ?? LocaleFacts.Of(locale.Name).Calendars[0]),
            ("numberingSystem", locale.NumberingSystem),
            ("timeZone", zone.Name),
            ("hourCycle", hourCycle),
            ("hour12", hourCycle is null ? null : hourCycle is "h11" or "h12"),
            .. style.Skeleton is null ? [] : DateComponent.All.Select(component => Resolve(component, pattern)),
            ("dateStyle", style.DateLength),
            ("timeStyle", style.TimeLength),
        ]);
    }

    public string Format(long time)
    {
        using var formatter = Style.Rent();
        return formatter.Value.Format(time, Zone);
    }

    private static (string, object?) Resolve(DateComponent component, string pattern) => component.ValueIn(pattern) switch
    {
        [var digit] => (component.Name, digit - '0'),
        var value => (component.Name, value),
    };

    private static List<Part> RangeParts(Guard guard, JsValue self, JsValue[] arguments)
    {
        var (sandbox, format) = (guard.Sandbox, IntlObject.StateOf<DateTimeFormat>(guard, self));
        NumberArguments.RequireBothEnds(sandbox, arguments);
        var numbers = (Start: NumberArguments.ReadRounded(sandbox, arguments[0]), End: NumberArguments.ReadRounded(sandbox, arguments[1]));
        var (start, end) = (CheckTime(sandbox, numbers.Start), CheckTime(sandbox, numbers.End));
        using var formatter = format.Style.Rent();
        return formatter.Value.FormatRangeToParts(start, end, format.Zone);
    }

    private static long ReadTime(Sandbox sandbox, JsValue value) => value.IsUndefined()
        ? sandbox.Clock.GetUtcNow().ToUnixTimeMilliseconds()
        : CheckTime(sandbox, NumberArguments.ReadRounded(sandbox, value));

    private static long CheckTime(Sandbox sandbox, double time) =>
        Math.Abs(time) <= TimeValues.Limit ? (long)time : throw sandbox.RangeError("Invalid time value");
}
