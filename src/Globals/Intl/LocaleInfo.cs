using Jailed.Engines;
using Jailed.Locales;
using Jint.Native;
using Jint.Runtime;

namespace Jailed.Globals;

/// <summary>What ICU knows of an <c>Intl.Locale</c>, and of all locales. The class itself only handles tags, and is Jint's.</summary>
internal static class LocaleInfo
{
    private static readonly string[] Weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    public static JsValue Construct(ConstructorGuard guard, JsValue[] arguments, JsValue newTarget)
    {
        IntlInternals.UseNoCultures();
        return ApproximateIntl.Construct(guard, arguments, newTarget);
    }

    public static JsValue Calendars(Guard guard, JsValue self, JsValue[] arguments) =>
        Preferred(guard, self, "ca", _ => LocaleFacts.Of(AnyLocaleOfRegion(self)).Calendars);

    public static JsValue Collations(Guard guard, JsValue self, JsValue[] arguments) =>
        Preferred(guard, self, "co", tag => LocaleFacts.Of(LocaleSet.Collation.Match(tag.Name) ?? "en").Collations);

    public static JsValue NumberingSystems(Guard guard, JsValue self, JsValue[] arguments) =>
        Preferred(guard, self, "nu", tag => [LocaleFacts.Of(LocaleSet.General.Match(tag.Name) ?? "en").NumberingSystem]);

    public static JsValue HourCycles(Guard guard, JsValue self, JsValue[] arguments) => Preferred(guard, self, "hc", tag =>
    {
        var name = $"{LanguageTag.LanguageOf(tag.Name)}-{self.PreferredRegion}";
        using var generator = PatternGenerator.Rent(LocaleSet.General.Match(name) == name ? name : AnyLocaleOfRegion(self));
        return [generator.Value.UsualHourCycle];
    });

    public static JsValue TimeZones(Guard guard, JsValue self, JsValue[] arguments) =>
        TagOf(guard, self).Region is { } region ? guard.Sandbox.NewArray(Zones.Names(region)) : JsValue.Undefined;

    public static JsValue TextInfo(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.Sandbox.NewRecord(("direction", TagOf(guard, self).IsRightToLeft ? "rtl" : "ltr"));

    public static JsValue WeekInfo(Guard guard, JsValue self, JsValue[] arguments)
    {
        var chosenDay = Array.IndexOf(Weekdays, TagOf(guard, self).ValueOf("fw")) + 1;
        using var handles = new NativeHandles();
        var calendar = new IcuCalendar(handles, IcuText.LocaleId(AnyLocaleOfRegion(self)));
        var weekend = new JsArray(guard.Engine, Array.ConvertAll(calendar.Weekend, day => (JsValue)day));
        return guard.Sandbox.NewRecord(("firstDay", chosenDay > 0 ? chosenDay : calendar.FirstDayOfWeek), ("weekend", weekend));
    }

    /// <summary><c>Intl.supportedValuesOf</c>.</summary>
    public static JsValue SupportedValuesOf(Guard guard, JsValue self, JsValue[] arguments) =>
        guard.Sandbox.NewArray(IntlLimits.Word(guard.Sandbox, arguments.At(0)) switch
        {
            "calendar" => SupportedValues.Calendars,
            "collation" => SupportedValues.Collations,
            "currency" => SupportedValues.Currencies,
            "numberingSystem" => SupportedValues.NumberingSystems,
            "timeZone" => Zones.Names(),
            "unit" => SupportedValues.Units,
            var key => throw guard.Sandbox.RangeError($"Invalid key : {key}"),
        });

    private static LanguageTag TagOf(Guard guard, JsValue self) =>
        LanguageTag.Parse(self.LocaleTag ?? throw guard.Sandbox.TypeError("Value is not an Intl.Locale"));

    /// <summary>For what only the region decides. The language is one that ICU surely has.</summary>
    private static string AnyLocaleOfRegion(JsValue locale) => $"en-{locale.PreferredRegion}";

    private static JsArray Preferred(Guard guard, JsValue self, string key, Func<LanguageTag, string[]> usual)
    {
        var tag = TagOf(guard, self);
        return guard.Sandbox.NewArray(tag.ValueOf(key) is { } chosen ? [chosen] : usual(tag));
    }
}
