using System.Globalization;
using Jailed.Locales;
using Jint.Native;

namespace Jailed.Globals;

[Flags]
internal enum DateHalves
{
    None = 0,
    Date = 1,
    Time = 2,
    Both = Date | Time,
}

/// <summary>The options of a date format.</summary>
internal static class DateOptions
{
    public static DateTimeFormat Read(Sandbox sandbox, JsValue locales, JsValue given) =>
        Read(sandbox, locales, given, wanted: DateHalves.Both, usual: DateHalves.Date);

    /// <summary>If the options ask for nothing that is <paramref name="wanted"/>, what is <paramref name="usual"/> is added.</summary>
    public static DateTimeFormat Read(Sandbox sandbox, JsValue locales, JsValue given, DateHalves wanted, DateHalves usual)
    {
        var locale = LocaleLists.Choose(sandbox, LocaleSet.General, LocaleLists.Read(sandbox, locales));
        var options = OptionReader.Of(sandbox, given, takesPrimitives: true);
        var (calendar, numberingSystem) = (options.Keyword("calendar", "ca"), options.Keyword("numberingSystem", "nu"));
        var (isTwelveHour, hourCycle) = (options.Flag("hour12"), options.Choice("hourCycle", DatePattern.HourCycles));
        calendar = locale.Settle("ca", calendar, static name => SupportedValues.Calendars.Contains(name));
        hourCycle = isTwelveHour is null ? locale.Settle("hc", hourCycle, static name => DatePattern.HourCycles.Contains(name)) : null;
        locale.SettleNumberingSystem(numberingSystem);
        var zone = ReadZone(options);
        var (skeleton, asked) = ReadComponents(options);
        options.Choice("formatMatcher", "basic", "best fit");
        var style = new DateStyle(locale.Applied)
        {
            HourCycle = hourCycle,
            IsTwelveHour = isTwelveHour,
            DateLength = options.Choice("dateStyle", DateStyle.Lengths),
            TimeLength = options.Choice("timeStyle", DateStyle.Lengths),
        };
        if ((style.DateLength ?? style.TimeLength) is not null) CheckLengths(sandbox, style, skeleton, wanted);
        else style = style with { Skeleton = (asked & wanted) == DateHalves.None ? skeleton + SkeletonOf(usual) : skeleton };
        return new(locale, calendar, zone, style);
    }

    private static string SkeletonOf(DateHalves halves) =>
        halves switch { DateHalves.Date => "yMd", DateHalves.Time => "jms", _ => "yMdjms" };

    private static Zone ReadZone(OptionReader options)
    {
        var own = options.Sandbox.Clock.Zone;
        if (options.Text("timeZone") is not { } name) return own;

        // A script may pass on the name of the host's zone, which may have been made by hand.
        return name == own.Name ? own : Zones.Find(name)
            ?? throw options.Sandbox.RangeError($"Invalid time zone specified: {name}. One looks like Europe/Paris, UTC or +05:30.");
    }

    private static (string Skeleton, DateHalves Asked) ReadComponents(OptionReader options)
    {
        var (skeleton, asked) = ("", DateHalves.None);
        foreach (var component in DateComponent.All)
        {
            var value = component.Name == "fractionalSecondDigits"
                ? options.Integer(component.Name, 1, 3)?.ToString(CultureInfo.InvariantCulture)
                : options.Choice(component.Name, component.Values);
            if (value is null) continue;
            skeleton += component.FieldFor(value);
            asked |= component.IsOfDate ? DateHalves.Date : component.IsOfTime ? DateHalves.Time : DateHalves.None;
        }

        return (skeleton, asked);
    }

    private static void CheckLengths(Sandbox sandbox, DateStyle style, string skeleton, DateHalves wanted)
    {
        var problem = skeleton.Length > 0 ? "dateStyle and timeStyle cannot be used with options for single parts, such as month"
            : wanted == DateHalves.Date && style.TimeLength is not null ? "toLocaleDateString takes no timeStyle"
            : wanted == DateHalves.Time && style.DateLength is not null ? "toLocaleTimeString takes no dateStyle"
            : null;
        if (problem is not null) throw sandbox.TypeError("Invalid option : " + problem);
    }
}
