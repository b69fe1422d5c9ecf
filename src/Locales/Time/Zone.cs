namespace Jailed.Locales;

/// <summary>
/// A time zone, for <c>Date</c> and <c>Intl</c> alike. Its offsets are the system's, which gets new rules long before ICU
/// does. ICU gives its names, and its past, which .NET rounds to minutes and Windows mostly lacks.
/// </summary>
internal sealed class Zone
{
    public const string EnglishNameOfUtc = "Coordinated Universal Time";

    public static readonly Zone Utc = new(0, () => ("UTC", new(IcuCalendar.Utc)));

    private static readonly long EndOfPast = TimeValues.StartOf(OperatingSystem.IsWindows() ? 2015 : 1973, 1, 1);

    private readonly SystemRules? _rules;
    private readonly int? _fixedOffset;

    /// <summary>Only names and old dates need ICU, so it is asked late.</summary>
    private readonly Lazy<(string Name, IcuZone? Icu)> _identity;

    /// <param name="rules">Null if only ICU knows the zone.</param>
    /// <param name="identify">Gives its name, and ICU's zone if there is one.</param>
    public Zone(TimeZoneInfo? rules, Func<(string, IcuZone?)> identify) =>
        (_rules, _identity) = (rules is null ? null : new(rules), new(identify, LazyThreadSafetyMode.PublicationOnly));

    public Zone(int offset, Func<(string, IcuZone?)> identify) : this(null, identify) => _fixedOffset = offset;

    /// <summary>What <c>resolvedOptions</c> shows.</summary>
    public string Name => _identity.Value.Name;

    public bool NeedsIcuAt(long utc) => _fixedOffset is null && (_rules is null || utc < EndOfPast);

    /// <summary>The milliseconds by which local time is ahead of UTC.</summary>
    public int OffsetAt(long utc)
    {
        if (_fixedOffset is { } offset) return offset;
        return NeedsIcuAt(utc) && _identity.Value.Icu is { } icu ? icu.OffsetAt(utc) : _rules!.OffsetAt(utc);
    }

    /// <summary>A local time that is repeated, or skipped, is read with the offset from before the change, as the standard says.</summary>
    public long ToUtc(long local)
    {
        var before = OffsetAt(local - TimeValues.Day);
        if (OffsetAt(local - before) == before) return local - before;
        var after = OffsetAt(local + TimeValues.Day);
        return local - (OffsetAt(local - after) == after ? after : before);
    }

    /// <summary>What to name an instant by: ICU's zone, or the bare offset where ICU has no zone or other rules.</summary>
    public IcuZone ShownAt(long utc)
    {
        var offset = OffsetAt(utc);
        return _identity.Value.Icu is { } icu && icu.OffsetAt(utc) == offset ? icu : IcuZone.Fixed(offset);
    }
}
