using System.Globalization;

namespace Jailed;

/// <summary>Finds the time zone or the culture that a host named in a flag or in its configuration.</summary>
internal static class LocaleNames
{
    /// <summary>Files beside the zones that hold the machine's own, or a placeholder.</summary>
    private static readonly string[] NotZones = ["localtime", "posixrules", "Factory"];

    /// <summary>Takes an IANA or a Windows name, in any case. Null if there is no such zone.</summary>
    public static TimeZoneInfo? FindZone(string name)
    {
        if (NotZones.Contains(Path.GetFileName(name), StringComparer.OrdinalIgnoreCase)) return null;
        if (TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone)) return zone;

        // A zone is a file, and .NET takes another case only for one that it has listed.
        var id = TimeZoneInfo.GetSystemTimeZones(skipSorting: true)
            .SelectMany(listed => new[] { listed.Id, WindowsIdOf(listed.Id) })
            .FirstOrDefault(known => name.Equals(known, StringComparison.OrdinalIgnoreCase));
        return id is not null && TimeZoneInfo.TryFindSystemTimeZoneById(id, out zone) ? zone : null;
    }

    /// <summary>Null if there is no such culture.</summary>
    public static CultureInfo? FindCulture(string name)
    {
        try
        {
            // To .NET, what follows the underscore of de_CH is a sort order, and the country would be lost.
            return CultureInfo.GetCultureInfo(name.Contains('-') ? name : name.Replace('_', '-'), predefinedOnly: true);
        }
        catch (CultureNotFoundException)
        {
            return null;
        }
    }

    private static string? WindowsIdOf(string id) => TimeZoneInfo.TryConvertIanaIdToWindowsId(id, out var windows) ? windows : null;
}
