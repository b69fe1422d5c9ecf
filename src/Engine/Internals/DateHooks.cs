using Jint;
using Jint.Native;
using Jint.Native.Date;
using Jint.Runtime;

namespace Jailed.Engines;

/// <summary>What an engine's dates ask of its clock, beyond what Jint does.</summary>
internal interface ILocalTime : ITimeSystem
{
    long ToUtc(long local);

    /// <summary>What follows GMT in a date's text: the offset, and the zone's name.</summary>
    string ZoneText(long utc);
}

/// <summary>Corrects <c>Date</c> in every engine of the process. build/EngineBuilder/HookTable.cs has the reasons.</summary>
internal static class DateHooks
{
    /// <summary>No zone's offset brings a local time back into range from here.</summary>
    private const long FarOutOfRange = 9_000_000_000_000_000;

    public static void Install()
    {
        Hooks.LocalToUtc = ToUtc;
        Hooks.ZoneText = static (members, utc) => ((ILocalTime)members._timeSystem).ZoneText(utc.Value);
        Hooks.NewDate = NewDate;
    }

    private static DatePresentation ToUtc(DatePrototype members, DatePresentation local) =>
        local is { IsFinite: true, Value: > -FarOutOfRange and < FarOutOfRange }
            ? ((ILocalTime)members._timeSystem).ToUtc(local.Value)
            : DatePresentation.NaN;

    private static JsDate NewDate(DateConstructor constructor, JsValue[] arguments, JsValue newTarget)
    {
        var time = arguments is [var only] ? TimeOf(constructor, only) : constructor.PrototypeObject.Utc(LocalTimeOf(arguments));
        var date = new JsDate(constructor.Engine, time);
        if (!ReferenceEquals(newTarget, constructor)) date._prototype = newTarget.PrototypeOfInstances(constructor.PrototypeObject);
        return date;
    }

    private static DatePresentation TimeOf(DateConstructor constructor, JsValue value)
    {
        if (value is JsDate date) return date._dateValue;
        var primitive = TypeConverter.ToPrimitive(value);
        return primitive is JsString text ? constructor.ParseFromString(text.ToString()) : TypeConverter.ToNumber(primitive);
    }

    private static DatePresentation LocalTimeOf(JsValue[] arguments)
    {
        Span<double> parts = [0, 0, 1, 0, 0, 0, 0];
        var given = Math.Min(arguments.Length, parts.Length);
        for (var index = 0; index < given; index++) parts[index] = TypeConverter.ToNumber(arguments[index]);
        var year = Math.Truncate(parts[0]);
        var day = DatePrototype.MakeDay(year is >= 0 and <= 99 ? 1900 + year : year, parts[1], parts[2]);
        return DatePrototype.MakeDate(day, DatePrototype.MakeTime(parts[3], parts[4], parts[5], parts[6]));
    }
}
