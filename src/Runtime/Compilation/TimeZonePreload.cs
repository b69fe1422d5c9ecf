using System.Reflection;

namespace Jailed.Compilation;

/// <summary>
/// Jint lists the system's time zones when it starts, and .NET sorts that list by display names, which takes longer
/// than all the rest of a short run. Jint needs no order, so this caches the unsorted list in its place. That
/// changes what the whole process sees, so it is only for our own: the command and the worker. If a later .NET renames
/// the fields, they only start more slowly.
/// </summary>
internal static class TimeZonePreload
{
    public static void Start() => new Thread(Load) { IsBackground = true }.Start();

    private static void Load()
    {
        const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;
        var cache = typeof(TimeZoneInfo).GetField("s_cachedData", Any)?.GetValue(null);
        var sorted = cache?.GetType().GetField("_readOnlySystemTimeZones", Any);
        var zones = TimeZoneInfo.GetSystemTimeZones(skipSorting: true);
        if (sorted?.FieldType == zones.GetType()) sorted.SetValue(cache, zones);
    }
}
