using static Jailed.Locales.Icu;
using static Jailed.Locales.IcuText;

namespace Jailed.Locales;

/// <summary>One of ICU's calendars, which is also how it gives a time zone's offsets and names.</summary>
internal sealed unsafe class IcuCalendar
{
    public const string Utc = "Etc/UTC";
    private const int StandardOffsetField = 15;
    private const int DaylightOffsetField = 16;
    private const int StandardName = 0;
    private const int DaylightName = 2;
    private const int FirstDayAttribute = 1;
    private const int Workday = 0;

    private string _zoneId = Utc;

    public IcuCalendar(NativeHandles handles, string localeId)
    {
        LocaleId = localeId;
        Handle = handles.Open((ref status) => ucal_open(ref Start(Utc), Utc.Length, localeId, 0, ref status), ucal_close);

        // JavaScript's Gregorian calendar has no Julian past. Other calendars refuse this, and stay as they are.
        Status refusal = default;
        ucal_setGregorianChange(Handle, -2.0 * TimeValues.Limit, ref refusal);
    }

    public string LocaleId { get; }

    public nint Handle { get; }

    public int Offset => Get(StandardOffsetField) + Get(DaylightOffsetField);

    public bool IsDaylight => Get(DaylightOffsetField) != 0;

    /// <summary>From 1 for Monday to 7 for Sunday.</summary>
    public int FirstDayOfWeek => (ucal_getAttribute(Handle, FirstDayAttribute) + 5) % 7 + 1;

    /// <inheritdoc cref="FirstDayOfWeek"/>
    public int[] Weekend => [.. Enumerable.Range(1, 7).Where(IsWeekend)];

    public void Set(string zoneId, long utc)
    {
        Status status = default;
        if (zoneId != _zoneId) ucal_setTimeZone(Handle, ref Start(zoneId), zoneId.Length, ref status);
        status.Check();
        _zoneId = zoneId;
        ucal_setMillis(Handle, utc, ref status);
        status.Check();
    }

    public string ZoneName(string localeId, bool isDaylight) => Read((ref buffer, capacity, ref status) =>
        ucal_getTimeZoneDisplayName(Handle, isDaylight ? DaylightName : StandardName, localeId, ref buffer, capacity, ref status));

    private bool IsWeekend(int day)
    {
        Status status = default;
        var kind = ucal_getDayOfWeekType(Handle, day % 7 + 1, ref status);
        status.Check();
        return kind != Workday;
    }

    private int Get(int field)
    {
        Status status = default;
        var value = ucal_get(Handle, field, ref status);
        status.Check();
        return value;
    }
}
