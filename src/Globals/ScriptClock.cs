using Jailed.Engines;
using Jailed.Locales;

namespace Jailed.Globals;

/// <summary>The time, the zone and the locale of a function's scripts. Nothing here comes from the machine's settings.</summary>
internal sealed class ScriptClock(Settings settings, TimeProvider time) : ILocalTime, ISharedBetweenCalls
{
    private static bool _hasAskedIcu;

    public TimeZoneInfo DefaultTimeZone => settings.TimeZone;

    public Zone Zone => field ??= Zones.Of(settings.TimeZone);

    /// <summary>It needs ICU.</summary>
    public string Locale => field ??= LocaleSet.DefaultFor(settings.Culture);

    public DateTimeOffset GetUtcNow() => time.GetUtcNow();

    public TimeSpan GetUtcOffset(long epochMilliseconds) =>
        TimeSpan.FromMilliseconds(ZoneAt(epochMilliseconds).OffsetAt(epochMilliseconds));

    public long ToUtc(long local) => ZoneAt(local).ToUtc(local);

    public bool TryParse(string date, out long epochMilliseconds)
    {
        var parsed = DateParser.Parse(date, ToUtc, static () => ScriptThread.Current.Running?.Poll());
        epochMilliseconds = parsed ?? 0;
        return parsed is not null;
    }

    public string ZoneText(long utc) => $"{TimeValues.OffsetText(ZoneAt(utc).OffsetAt(utc), separator: "")} ({ZoneName(utc)})";

    /// <summary>Finding ICU's functions and zones is done once in a process. Like JIT compilation, it is not the script's time.</summary>
    private static void Prepare(Func<object> firstUse)
    {
        if (_hasAskedIcu) return;
        _ = ScriptThread.Current.Running?.OffTheClock(firstUse);
        _hasAskedIcu = true;
    }

    private Zone ZoneAt(long time)
    {
        if (!_hasAskedIcu && Zone.NeedsIcuAt(time)) PrepareOffsets(time);
        return Zone;
    }

    private void PrepareOffsets(long time) => Prepare(() => Zone.OffsetAt(time));

    private string ZoneName(long utc)
    {
        if (Zone == Zone.Utc && settings.Culture.Name.Length == 0) return Zone.EnglishNameOfUtc;
        Prepare(() => NameFromIcu(utc));
        return NameFromIcu(utc);
    }

    private string NameFromIcu(long utc) => Icu.IsAvailable ? Zone.ShownAt(utc).NameAt(utc, Locale)
        : Zone.Name == Zone.Utc.Name ? Zone.EnglishNameOfUtc
        : IcuZone.Fixed(Zone.OffsetAt(utc)).Id;
}
