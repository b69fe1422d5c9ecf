using Jailed.Engines;
using Jint.Native;

namespace Jailed.Globals;

/// <summary>
/// Stands for the list that a built-in keeps, out of any measurement's sight, while it calls the script back. Only its
/// largest possible size is known, so it counts as held only where such built-ins nest as no ordinary script's do.
/// </summary>
internal sealed record WorkingList(long Bytes)
{
    public const int UncountedLevels = 3;
    private const int Negligible = 2048;

    /// <summary>For a built-in that lists its receiver's elements.</summary>
    public static GuardBody Around(GuardBody body) => (guard, self, arguments) =>
    {
        var bytes = self is JsArray array ? 8 * Growth.IndexCount(array) : Growth.BytesToList(self);
        if (bytes < Negligible) return body(guard, self, arguments);
        using var pin = new Pin(guard.Sandbox, new WorkingList((long)bytes));
        return body(guard, self, arguments);
    };
}
