namespace Jailed.Locales;

/// <summary>A time zone as ICU knows it. Its rules are as old as the machine's ICU.</summary>
internal sealed record IcuZone(string Id) : IRecipe<IcuCalendar>
{
    /// <summary>A zone that is always this far from UTC, and is named by that.</summary>
    public static IcuZone Fixed(int offset) => new("GMT" + TimeValues.OffsetText(offset));

    public IcuCalendar Open(NativeHandles handles) => new(handles, "en@calendar=gregorian");

    public int OffsetAt(long utc)
    {
        using var lease = this.Rent();
        lease.Value.Set(Id, utc);
        return lease.Value.Offset;
    }

    /// <summary>Such as Eastern Standard Time.</summary>
    public string NameAt(long utc, string locale)
    {
        using var calendar = this.Rent();
        calendar.Value.Set(Id, utc);
        using var name = new Name(Id, locale, calendar.Value.IsDaylight).Rent();
        return name.Value;
    }

    private sealed record Name(string Id, string Locale, bool IsDaylight) : IRecipe<string>
    {
        public string Open(NativeHandles handles)
        {
            using var lease = new IcuZone(Id).Rent();
            lease.Value.Set(Id, 0);
            return lease.Value.ZoneName(IcuText.LocaleId(Locale), IsDaylight);
        }
    }
}
