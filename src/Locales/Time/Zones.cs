using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using static Jailed.Locales.Icu;
using static Jailed.Locales.IcuText;

namespace Jailed.Locales;

/// <summary>Finds time zones. A script's text becomes a file's name only in a form that cannot lead to the machine's own zone.</summary>
internal static unsafe partial class Zones
{
    private const int AllIds = 0;
    private const int IdsOfPlaces = 2;

    /// <summary>It holds only zones that exist, so it is bounded.</summary>
    private static readonly ConcurrentDictionary<string, Zone> Found = new(StringComparer.OrdinalIgnoreCase);

    private static HashSet<string> IcuIds => field ??= new(List(AllIds, region: null), StringComparer.OrdinalIgnoreCase);

    /// <summary>One name for each place, in the whole world or in a region.</summary>
    public static string[] Names(string? region = null) => SupportedValues.Sorted(List(IdsOfPlaces, region));

    /// <summary>The host's zone, whose own rules hold even if it was made by hand under a well-known id.</summary>
    public static Zone Of(TimeZoneInfo rules) => rules == TimeZoneInfo.Utc ? Zone.Utc : new(rules, () => Identify(rules));

    /// <summary>Takes an IANA name in any case, or an offset such as +05:30. Null for anything else.</summary>
    public static Zone? Find(string name)
    {
        if (Found.TryGetValue(name, out var known)) return known;
        if (OffsetPattern().Match(name) is { Success: true } offset) return OfOffset(offset);
        var zone = IcuIds.TryGetValue(name, out var id) ? OfIcuId(id) : NewerThanIcu(name);
        return zone is null ? null : Found.GetOrAdd(name, zone);
    }

    private static (string, IcuZone?) Identify(TimeZoneInfo rules)
    {
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(rules.Id, out var system) || !system.HasSameRules(rules))
        {
            var isFixed = rules.GetAdjustmentRules().Length == 0;
            return (isFixed ? TimeValues.OffsetText((int)rules.BaseUtcOffset.TotalMilliseconds) : rules.Id, null);
        }

        var name = TimeZoneInfo.TryConvertWindowsIdToIanaId(rules.Id, out var iana) ? iana : rules.Id;
        return IsAvailable && IcuIds.TryGetValue(name, out var id) ? Identify(id) : (name, null);
    }

    private static (string Name, IcuZone Icu) Identify(string id)
    {
        var canonical = Read((ref buffer, capacity, ref status) =>
            ucal_getCanonicalTimeZoneID(ref Start(id), id.Length, ref buffer, capacity, out _, ref status));
        return canonical is IcuCalendar.Utc or "Etc/GMT" ? ("UTC", new(IcuCalendar.Utc)) : (canonical, new(canonical));
    }

    private static Zone? OfIcuId(string id)
    {
        var (name, icu) = Identify(id);
        if (name is "Etc/Unknown" or "Factory") return null;
        return name == Zone.Utc.Name ? Zone.Utc : new(SystemZone(name) ?? SystemZone(id), () => (name, icu));
    }

    private static Zone? NewerThanIcu(string name)
    {
        if (!PlacePattern().IsMatch(name)) return null;

        // .NET takes any case only for a zone that it has loaded, and an earlier call must make no difference.
        var id = string.Concat(name.Select((letter, index) =>
            index == 0 || name[index - 1] is '/' or '_' ? char.ToUpperInvariant(letter) : char.ToLowerInvariant(letter)));
        return SystemZone(id) is { } rules ? new(rules, () => (id, null)) : null;
    }

    private static Zone OfOffset(Match text)
    {
        int Number(int group) => text.Groups[group].Success ? int.Parse(text.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var offset = (text.Value[0] == '-' ? -1 : 1) * (Number(1) * TimeValues.Hour + Number(2) * TimeValues.Minute);
        return new(offset, () => (TimeValues.OffsetText(offset), null));
    }

    private static TimeZoneInfo? SystemZone(string id) => TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) ? zone : null;

    private static List<string> List(int kind, string? region) =>
        Drain((ref status) => ucal_openTimeZoneIDEnumeration(kind, region, 0, ref status));

    [GeneratedRegex(@"\A[+-]([01][0-9]|2[0-3])(?::?([0-5][0-9]))?\z")]
    private static partial Regex OffsetPattern();

    [GeneratedRegex(
        @"\A(?i:Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)(/[A-Za-z_]{1,32}){1,2}\z",
        RegexOptions.CultureInvariant)]
    private static partial Regex PlacePattern();
}
